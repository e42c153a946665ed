"""A match that a contest's round runs. The contest keeps its clock, and is locked before it."""

from collections.abc import Mapping
from datetime import datetime

from django.utils import timezone

from game.matches import running
from game.matches.locking import changing
from game.matches.models import Contender, Match
from game.matches.ratings import note_ratings
from game.towns.models import Town
from leaderboard.schedule import Schedule


def open_room(
    arena: str,
    town: Town,
    players: Mapping[int, int | None],
    at: datetime,
    seconds: tuple[int, int],
    *,
    is_rated: bool,
) -> Match:
    """`players` gives each entrant's player, or None for a team. `seconds` are for a pick and for a reveal."""
    match = Match.objects.create(
        kind=Match.Kind.ROOM, arena=arena, town=town, town_name=town.name, tier=town.tier, ends_at=at
    )
    Contender.objects.bulk_create(
        Contender(match=match, entrant=entrant, player_id=player_id, is_rated=is_rated)
        for entrant, player_id in players.items()
    )
    running.begin(match, at, *seconds)
    return match


def let_in(match_id: int, entrant: int, player_id: int | None, *, is_rated: bool) -> None:
    """A latecomer has 0 for the turns that are over."""
    with changing(match_id, is_urgent=False) as match:
        if not match.contenders.filter(entrant=entrant).update(has_left=False):
            note_ratings([match.contenders.create(entrant=entrant, player_id=player_id, is_rated=is_rated)])


def has_picked(match_id: int, entrant: int) -> bool:
    return Contender.objects.filter(match_id=match_id, entrant=entrant, acted_step__gte=0).exists()


def keep_one(match_id: int, player_id: int, kept: int, dropped: int) -> None:
    """One player has turned out to be two entrants. Only picks that were all their own stay rated."""
    with changing(match_id) as match:
        if match.finished_at is None:
            both = match.contenders.filter(entrant__in=[kept, dropped])
            if both.filter(acted_step__gte=0).count() > 1 or not both.filter(entrant=kept, player=player_id):
                both.update(is_rated=False)
            both.filter(entrant=dropped).update(player=None, has_left=True)
            both.filter(entrant=kept).update(player=player_id)
            running.move_on(match)


def send_out(match_id: int, entrant: int) -> None:
    with changing(match_id) as match:
        if match.finished_at is None:
            match.contenders.filter(entrant=entrant).update(has_left=True)
            running.move_on(match)


def follow_schedule(match_id: int, schedule: Schedule) -> None:
    """After a pause, a resumption, extra time or an early end. The picks of a turn that is cut off still count."""
    with changing(match_id) as match:
        running.move_on(match)
        if match.finished_at:
            return
        if schedule.phase(timezone.now()) == "over":
            if match.clock.is_picking and match.contenders.filter(acted_step=match.step).exists():
                match.step += 1
                match.contenders.update(is_rated=False)  # the others had no time to pick
            running.finish(match)
        else:
            match.ends_at, match.is_paused = schedule.ends_at, schedule.paused_at is not None
            match.save(update_fields=["ends_at", "is_paused"])
            running.move_on(match)


def close_room(match_id: int) -> None:
    """The round's time is over."""
    with changing(match_id) as match:
        running.move_on(match)
        running.finish(match)


def forget_room(match_id: int) -> None:
    """Its contest is deleted. A finished match stays, since it is part of its players' ratings."""
    with changing(match_id) as match:
        if match.finished_at:
            Match.objects.filter(pk=match.pk).update(town=None)
        else:
            match.delete()
