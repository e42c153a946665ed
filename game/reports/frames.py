"""What the map showed for each placement of a replay. It runs in a child process: no Django here."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from scoring.level import Level as Puzzle


def looks(puzzle: Puzzle, placements: Sequence[Sequence[str]]) -> list[dict[str, Any]]:
    def digits(values: Any) -> str:
        return "".join(map(str, values.astype(np.uint8).tolist()))

    return [
        {
            "outcomes": digits(score.outcomes),
            "shades": None if score.shades is None else digits(np.rint(np.clip(score.shades, 0, 1) * 9)),
        }
        for score in map(puzzle.score, placements)
    ]
