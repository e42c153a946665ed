"""Adding up boards whose scores are not comparable."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Generic

from leaderboard.ranking import Entrant, Result, rank


@dataclass(frozen=True, slots=True)
class Total(Generic[Entrant]):
    entrant: Entrant
    points: float  # the sum of shares: 100 for each board on which the best known score was matched
    boards: int
    used: int
    at: datetime


def share(score: float, best_known: float) -> float:
    """A score in per cent of the best known one. It passes 100 when that is beaten."""
    return 100 * score / best_known if best_known > 0 else 0.0


def add_up(boards: Iterable[tuple[Iterable[Result[Entrant]], float]]) -> list[Total[Entrant]]:
    """Rank entrants over several boards, each given with its best known score. Ties break as on one board."""
    parts: dict[Entrant, list[tuple[float, Result[Entrant]]]] = {}
    for results, best_known in boards:
        for result in rank(results):
            parts.setdefault(result.entrant, []).append((share(result.score, best_known), result))
    totals = (
        Total(
            entrant,
            # Rounded, so that the order of adding cannot split a tie.
            points=round(sum(points for points, _ in entries), 6),
            boards=len(entries),
            used=sum(result.used for _, result in entries),
            at=max(result.at for _, result in entries),
        )
        for entrant, entries in parts.items()
    )
    return sorted(totals, key=lambda total: (-total.points, total.used, total.at, str(total.entrant)))
