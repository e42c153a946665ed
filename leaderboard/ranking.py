"""Which of two results is better, and the board that follows."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, TypeVar

Entrant = TypeVar("Entrant", bound=Hashable)


@dataclass(frozen=True, slots=True)
class Result(Generic[Entrant]):
    entrant: Entrant
    score: float
    used: int  # what it took, such as the number of sensors
    at: datetime
    aided: bool = False

    @property
    def merit(self) -> tuple[float, int, bool]:
        """Lower is better: the higher score, then less used, then unaided."""
        return -self.score, self.used, self.aided

    def improves_on(self, earlier: "Result[Entrant] | None") -> bool:
        """Only a strict improvement replaces a result, so that repeating it never moves its time."""
        return earlier is None or self.merit < earlier.merit


def rank(results: Iterable[Result[Entrant]]) -> list[Result[Entrant]]:
    """Each entrant's best result, best first. Among equals, whoever got there first leads."""
    best: dict[Entrant, Result[Entrant]] = {}
    for result in sorted(results, key=lambda result: (result.merit, result.at, str(result.entrant))):
        best.setdefault(result.entrant, result)
    return list(best.values())
