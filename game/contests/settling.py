"""What the clock makes due: the frozen board and a round's results. Whoever looks first stores them, once."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from django.utils import timezone

from game.contests.entries import feeds_hall, hunting_ground, present_entrants
from game.contests.locking import changing, current_round
from game.contests.models import Contest, Entrant, Entry, Round
from game.hunt.actions import reveal_leak, set_deadline
from game.hunt.queries import standings as hunt_standings
from game.play.actions import list_runs, lock_runs
from game.play.models import Move, Run
from leaderboard.freeze import after_penalty, as_of
from leaderboard.ranking import Result, rank
from leaderboard.totals import Total, add_up

GRACE = timedelta(seconds=1.5)  # for moves that arrived in time and still wait for the database
RESULT_FIELDS = ("rank", "score", "penalty", "sensors", "used", "reached_at")


def is_due(round_: Round, now: datetime) -> bool:
    if round_.starts_at is None or round_.settled_at:
        return False
    return _must_freeze(round_, now) or round_.schedule.phase(now - GRACE) == "over"


def catch_up(contest_id: int) -> None:
    with changing(contest_id, even_if_finished=True) as contest:
        round_, now = current_round(contest), timezone.now()
        if round_ is None or not is_due(round_, now):
            return
        if round_.schedule.phase(now - GRACE) == "over":
            settle(contest, round_)
        else:
            _freeze(round_)


def settle(contest: Contest, round_: Round) -> None:
    """Store a round's results. Call with the contest locked, once the round is over."""
    if round_.settled_at:
        return
    now = timezone.now()
    if _must_freeze(round_, now):
        _freeze(round_)
    if round_.is_hunt:
        _store_hunt(round_)
    else:
        _store_placements(round_)
    round_.settled_at = now
    round_.save(update_fields=["settled_at"])
    if not round_.frozen_seconds:
        reveal(contest, round_)


def reveal(contest: Contest, round_: Round) -> None:
    if round_.revealed_at:
        return
    round_.revealed_at = timezone.now()
    round_.save(update_fields=["revealed_at"])
    if round_.frozen_seconds and feeds_hall(contest, round_):
        list_runs(Run.objects.filter(arena=round_.arena))


def counted_rounds(rounds: Sequence[Round]) -> list[Round]:
    """Those in the total. A contest that ends after its warm-up still has a winner."""
    revealed = [round_ for round_ in rounds if round_.revealed_at]
    return [round_ for round_ in revealed if not round_.is_warm_up] or revealed


def totals(contest_id: int, rounds: Sequence[Round]) -> list[Total[int]]:
    boards: dict[int, list[Result[int]]] = {round_.pk: [] for round_ in rounds}
    entries = Entry.objects.filter(round__in=rounds, entrant__in=present_entrants(contest_id))
    # A dig that found nothing must not lose a tie to not digging at all.
    entries = entries.exclude(round__is_hunt=True, score=0)
    places = {}
    for round_id, place, *result in entries.exclude(rank=None).values_list(
        "round_id", "rank", "entrant_id", "score", "used", "reached_at"
    ):
        boards[round_id].append(Result(*result))  # type: ignore[arg-type]
        places[result[0]] = place
    added = add_up((boards[round_.pk], round_.best_known) for round_ in rounds)
    # With one round, the total must not break a tie differently from that round's board.
    return sorted(added, key=lambda total: places[total.entrant] or 0) if len(rounds) == 1 else added


def store_totals(contest: Contest) -> None:
    rounds = counted_rounds(list(contest.rounds.select_related("revision")))
    ranked = [
        Entrant(pk=total.entrant, rank=place, points=total.points)
        for place, total in enumerate(totals(contest.pk, rounds), start=1)
    ]
    Entrant.objects.bulk_update(ranked, ["rank", "points"], batch_size=200)


def _must_freeze(round_: Round, now: datetime) -> bool:
    return round_.frozen_board is None and round_.schedule.is_frozen(now)


def _freeze(round_: Round) -> None:
    assert round_.freezes_at is not None
    bests = Move.objects.filter(run__entry__round=round_, is_best=True)
    history = bests.values_list("run__entry__entrant_id", "score", "sensor_count", "at")
    penalties = dict(round_.entries.values_list("entrant_id", "run__penalty"))
    board = rank(
        after_penalty(result, penalties[result.entrant])
        for result in as_of((Result(*row) for row in history), round_.freezes_at)  # type: ignore[arg-type]
    )
    round_.frozen_board = [[each.entrant, each.score, each.used, each.at.isoformat()] for each in board]
    round_.save(update_fields=["frozen_board"])


def _store_placements(round_: Round) -> None:
    runs = lock_runs(Run.objects.filter(arena=round_.arena))  # later moves are refused
    present = round_.entries.filter(entrant__in=present_entrants(round_.contest_id))
    entries = {entry.run_id: entry for entry in present}
    results = rank(
        after_penalty(run.best, run.penalty) for run in runs.values() if run.best and run.pk in entries
    )
    for place, result in enumerate(results, start=1):
        entry, run = entries[result.entrant], runs[result.entrant]
        entry.rank, entry.score, entry.penalty = place, result.score, run.penalty
        entry.sensors, entry.used, entry.reached_at = run.best_sensors, result.used, result.at
    Entry.objects.bulk_create(
        entries.values(), update_conflicts=True, unique_fields=["id"], update_fields=RESULT_FIELDS
    )


def _store_hunt(round_: Round) -> None:
    leak = round_.leak
    if leak is None:
        return
    list(leak.hunts.order_by("pk").select_for_update().values_list("pk"))
    # A dig that was asked for in time but is still being judged must now be refused, not lost.
    set_deadline(leak, leak.created_at)
    reveal_leak(leak)
    present = hunting_ground(round_).entries.filter(entrant__in=present_entrants(round_.contest_id))
    entrants = dict(present.values_list("run_id", "entrant_id"))
    finishes = [finish for finish in hunt_standings(leak) if finish.run_id in entrants]
    Entry.objects.bulk_create(
        Entry(
            round=round_,
            entrant_id=entrants[finish.run_id],
            rank=place,
            score=finish.points,
            sensors=finish.dug,
            used=finish.trials,
            reached_at=finish.dug_at,
        )
        for place, finish in enumerate(finishes, start=1)
    )
