"""What a contender's picks come to."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from game.matches.models import Match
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
