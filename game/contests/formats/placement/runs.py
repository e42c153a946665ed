"""A placement round's runs: giving them out, and copying their results into the entries."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from django.utils import timezone

from game.contests.entries import present_entrants
from game.contests.models import Contest, Entry, Round
from game.play.actions import aided_players, lock_runs
from game.play.models import Move, Run
from leaderboard.freeze import after_penalty, as_of
from leaderboard.ranking import Result, rank

RESULT_FIELDS = ("rank", "score", "penalty", "sensors", "used", "reached_at")


def is_on_fresh_town(round_: Round) -> bool:
    return "tier" in round_.options


def feeds_hall(contest: Contest, round_: Round) -> bool:
    """The hall of fame compares single players on a level's own sites. A fresh town has no hall."""
    return not (contest.has_teams or round_.revision.is_variant or is_on_fresh_town(round_))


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


def board_as_of(round_: Round, at: datetime) -> list[Result[int]]:
    bests = Move.objects.filter(run__entry__round=round_, is_best=True)
    history = bests.values_list("run__entry__entrant_id", "score", "sensor_count", "at")
    penalties = dict(round_.entries.values_list("entrant_id", "run__penalty"))
    return rank(
        after_penalty(result, penalties[result.entrant])
        for result in as_of((Result(*row) for row in history), at)  # type: ignore[arg-type]
    )


def copy_results(played: Sequence[tuple[Entry, Run]]) -> None:
    """Rank the runs that have a result, and fill in their entries without saving."""
    by_run = {run.pk: (entry, run) for entry, run in played}
    results = rank(after_penalty(run.best, run.penalty) for _entry, run in played if run.best)
    for place, result in enumerate(results, start=1):
        entry, run = by_run[result.entrant]
        entry.rank, entry.score, entry.penalty = place, result.score, run.penalty
        entry.sensors, entry.used, entry.reached_at = run.best_sensors, result.used, result.at


def store_results(round_: Round) -> None:
    runs = lock_runs(Run.objects.filter(arena=round_.arena))  # later moves are refused
    entries = list(round_.entries.filter(entrant__in=present_entrants(round_.contest_id)))
    copy_results([(entry, runs[entry.run_id]) for entry in entries if entry.run_id in runs])
    Entry.objects.bulk_create(
        entries, update_conflicts=True, unique_fields=["id"], update_fields=RESULT_FIELDS
    )
