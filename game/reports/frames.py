"""What the map showed for each placement of a replay. It runs in a child process: no Django here."""

from collections.abc import Sequence
from typing import Any

from game.levels.outcomes import describe_outcomes
from scoring.level import Level as Puzzle


def looks(puzzle: Puzzle, placements: Sequence[Sequence[str]]) -> list[dict[str, Any]]:
    return [describe_outcomes(puzzle.score(sensors)) for sensors in placements]
