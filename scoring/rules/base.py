"""The one interface that play, hints, contests, rivals and reports are written against."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Element = Literal["node", "link"]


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


class Rule(ABC):
    """Scores placements from arrays. Sensors are indices into `sites`, in any order, without repeats."""

    name: ClassVar[str]
    site_element: ClassVar[Element] = "node"
    target_element: ClassVar[Element] = "link"
    unit: ClassVar[str] = "m"

    sites: tuple[str, ...]  # IDs of the places that can take a sensor
    targets: tuple[str, ...]  # IDs of the places where an event can happen

    @abstractmethod
    def score(self, sensors: Sequence[int]) -> Score: ...

    def value(self, sensors: Sequence[int]) -> float:
        """The score alone. Searches call this, so a rule may make it faster than `score`."""
        return self.score(sensors).value

    def values_with_each(self, sensors: Sequence[int], candidates: Sequence[int]) -> Floats:
        """The score with each candidate added in turn: the inner loop of swap searches and hints."""
        return np.array([self.value([*sensors, site]) for site in candidates], dtype=np.float64)

    @abstractmethod
    def site_shades(self) -> Floats:
        """0 to 1 for each site, to colour and size it on the map: log-normalised sensitivity by default."""

    @abstractmethod
    def explain(self, sensors: Sequence[int], target: int) -> Explanation: ...
