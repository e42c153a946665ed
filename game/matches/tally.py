"""What a contender's picks come to."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from game.matches.models import Match
from leaderboard.rating import places
from scoring.towns import Turn

Picks = Sequence[Any]  # as `Contender.picks` has them


class Tally(NamedTuple):
    points: list[int]  # of each turn
    total: int
    seconds: float  # a missed turn counts in full


def picked_site(picks: Picks, turn: int) -> str | None:
    return str(picks[turn][0]) if turn < len(picks) and picks[turn] else None


def tally(match: Match, turns: Sequence[Turn], picks: Picks) -> Tally:
    """Only the turns that have been revealed count, so whatever shows a tally gives nothing away."""
    points, seconds = [], 0.0
    for number, turn in enumerate(turns[: match.clock.revealed]):
        site = picked_site(picks, number)
        points.append(turn.points(site))
        seconds += picks[number][1] if site else match.pick_seconds
    return Tally(points, sum(points), round(seconds, 2))


def places_with_leavers_last(results: Iterable[tuple[int | None, bool]]) -> list[int]:
    """For each contender's total, and whether they have left."""
    return places([-1 if has_left else total or 0 for total, has_left in results])
