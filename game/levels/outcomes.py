"""A score as the map shows it. No Django here, since child processes use it too."""

from typing import Any

import numpy as np

from game.levels.protocol import Outcomes
from scoring.rules.base import Score


def describe_outcomes(score: Score) -> Outcomes:
    """What colours a map: a digit for each target."""
    return {
        "outcomes": _digits(score.outcomes),
        "shades": None if score.shades is None else _digits(np.rint(np.clip(score.shades, 0, 1) * 9)),
    }


def _digits(values: Any) -> str:
    return str((values.astype(np.uint8) + ord("0")).tobytes().decode("ascii"))
