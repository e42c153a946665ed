"""The board as it stood at an earlier time, and results that were paid for."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from leaderboard.ranking import Entrant, Result, rank


def as_of(history: Iterable[Result[Entrant]], at: datetime) -> list[Result[Entrant]]:
    """The ranking that a freeze at this time shows. No later result can change it."""
    return rank(result for result in history if result.at <= at)


def after_penalty(result: Result[Entrant], penalty: float) -> Result[Entrant]:
    return replace(result, score=max(0.0, round(result.score - penalty, 6))) if penalty else result
