"""Giving entrants their maps for a round."""

from collections.abc import Mapping

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.locking import current_round
from game.contests.models import Contest, Entrant, Entry, Round, Seat
from game.hunt.actions import join_hunt
from game.hunt.models import Hunt
from game.play.actions import aided_players
from game.play.models import Run


def seated(contest_id: int) -> QuerySet[Seat]:
    return Seat.objects.filter(contest_id=contest_id, status=Seat.Status.IN)


def present_entrants(contest_id: int) -> QuerySet[Entrant]:
    return Entrant.objects.filter(pk__in=seated(contest_id).values("entrant_id"))


def feeds_hall(contest: Contest, round_: Round) -> bool:
    """The hall of fame compares single players on a level's own sites."""
    return not (contest.has_teams or round_.is_hunt or round_.revision.is_variant)


def enter(contest: Contest, round_: Round, players: Mapping[int, int]) -> None:
    """`players` gives a player's ID for each entrant's ID. A team's run belongs to none of its members."""
    aided = set() if contest.has_teams else aided_players(round_.revision, players.values())
    created_at = max(timezone.now(), round_.schedule.starts_at)
    runs = Run.objects.bulk_create(
        Run(
            revision=round_.revision,
            player_id=None if contest.has_teams else player_id,
            arena=round_.arena,
            # Where the board will freeze, the hall waits for the reveal.
            is_listed=feeds_hall(contest, round_) and not round_.frozen_seconds,
            is_aided=player_id in aided,
            created_at=created_at,
        )
        for player_id in players.values()
    )
    Entry.objects.bulk_create(
        Entry(round=round_, entrant_id=entrant_id, run=run)
        for entrant_id, run in zip(players, runs, strict=True)
    )


def hunting_ground(hunt: Round) -> Round:
    """The round whose placements a leak hunt puts to the test."""
    return Round.objects.filter(contest_id=hunt.contest_id, is_hunt=False, number__lt=hunt.number).latest(
        "number"
    )


def own_hunt(seat: Seat) -> Hunt:
    """Made when a player first asks, so that springing the leak costs the same for any room."""
    round_ = current_round(seat.contest)
    if round_ is None or round_.leak is None or round_.schedule.phase(timezone.now()) == "countdown":
        raise Refusal("no_hunt", _("No leak hunt is on."), status=409)
    entry = hunting_ground(round_).entries.filter(entrant_id=seat.entrant_id).first()
    if entry is None or entry.run is None:
        message = _("The hunt uses your sensors from the last round, and you came after it. Enjoy the show!")
        raise Refusal("no_sensors", message, status=409)
    return join_hunt(round_.leak, entry.run)
