"""Stores a round's frozen board and its results when their time has come. The first process to notice does it."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from django.utils import timezone

from game.contests.entries import present_entrants
from game.contests.formats import format_of
from game.contests.limits import GRACE
from game.contests.locking import changing, current_round
from game.contests.models import Contest, Entrant, Entry, Round
from leaderboard.ranking import Result
from leaderboard.totals import Total, add_up


def is_due(round_: Round, now: datetime) -> bool:
    if round_.starts_at is None or round_.settled_at:
        return False
    return (
        _must_freeze(round_, now)
        or round_.schedule.phase(now - GRACE) == "over"
        or _is_played_out(round_, now)
    )


def catch_up(contest_id: int) -> None:
    with changing(contest_id, even_if_finished=True) as contest:
        round_, now = current_round(contest), timezone.now()
        if round_ is None or not is_due(round_, now):
            return
        if round_.schedule.phase(now - GRACE) == "over":
            settle(contest, round_)
        elif _is_played_out(round_, now):
            round_.schedule = round_.schedule.ended(now)
            round_.save()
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
    format_of(round_).store_results()
    round_.settled_at = now
    round_.save(update_fields=["settled_at"])
    if not round_.frozen_seconds:
        reveal(contest, round_)


def reveal(contest: Contest, round_: Round) -> None:
    if round_.revealed_at:
        return
    round_.revealed_at = timezone.now()
    round_.save(update_fields=["revealed_at"])
    format_of(round_).reveal(contest)


def counted_rounds(rounds: Sequence[Round]) -> list[Round]:
    """Those in the total. A contest that ends after its warm-up still has a winner."""
    revealed = [round_ for round_ in rounds if round_.revealed_at]
    return [round_ for round_ in revealed if not round_.is_warm_up] or revealed


def totals(contest_id: int, rounds: Sequence[Round]) -> list[Total[int]]:
    boards: dict[int, list[Result[int]]] = {round_.pk: [] for round_ in rounds}
    entries = Entry.objects.filter(round__in=rounds, entrant__in=present_entrants(contest_id))
    formats = {round_.pk: format_of(round_) for round_ in rounds}
    places = {}
    for round_id, place, *values in entries.exclude(rank=None).values_list(
        "round_id", "rank", "entrant_id", "score", "used", "reached_at"
    ):
        result: Result[int] = Result(*values)  # type: ignore[arg-type]
        if formats[round_id].counts_in_total(result.score):
            boards[round_id].append(replace(result, score=max(0, result.score - formats[round_id].baseline)))
            places[result.entrant] = place
    added = add_up((boards[pk], format_.best_known - format_.baseline) for pk, format_ in formats.items())
    # With one round, the total must not break a tie differently from that round's board.
    return sorted(added, key=lambda total: places[total.entrant] or 0) if len(rounds) == 1 else added


def store_totals(contest: Contest) -> None:
    rounds = counted_rounds(list(contest.rounds.select_related("revision")))
    ranked = [
        Entrant(pk=total.entrant, rank=place, points=total.points)
        for place, total in enumerate(totals(contest.pk, rounds), start=1)
    ]
    Entrant.objects.bulk_update(ranked, ["rank", "points"], batch_size=200)


def _is_played_out(round_: Round, now: datetime) -> bool:
    return round_.schedule.phase(now) != "countdown" and format_of(round_).is_played_out()


def _must_freeze(round_: Round, now: datetime) -> bool:
    return round_.frozen_board is None and round_.schedule.is_frozen(now)


def _freeze(round_: Round) -> None:
    assert round_.freezes_at is not None
    board = format_of(round_).results_as_of(round_.freezes_at)
    round_.frozen_board = [[each.entrant, each.score, each.used, each.at.isoformat()] for each in board]
    round_.save(update_fields=["frozen_board"])
