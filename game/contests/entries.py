"""Giving entrants their maps for a round."""

from collections.abc import Mapping

from django.db.models import QuerySet
from django.utils import timezone

from game.contests.models import Contest, Entrant, Entry, Round, Seat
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
