"""What a rule says of a placement."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.study import Floats


class Outcome(IntEnum):
    """What the sensors make of an event at one target."""

    UNSEEN = 0
    MISTAKEN = 1
    COVERED = 2


@dataclass(frozen=True)
class Score:
    value: float  # 0 to 100, higher is better
    outcomes: NDArray[np.uint8]  # an Outcome for each target
    parts: Mapping[str, float] = field(default_factory=dict)
    shades: Floats | None = None  # 0 to 1 for each target, where a rule's outcomes are a matter of degree


@dataclass(frozen=True)
class Explanation:
    """Why one target has its outcome."""

    outcome: Outcome
    effect: Floats  # the event's true effect at every site, in the rule's unit
    readings: Floats  # what each given sensor reads, in the same unit
    lookalikes: tuple[int, ...]  # other targets that those sensors cannot tell from this one
    details: Mapping[str, Any] = field(default_factory=dict)  # JSON values that only this rule has
