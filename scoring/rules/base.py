"""The one interface that play, hints, contests, rivals and reports are written against."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from scoring.level_settings import Setting, Settings
from scoring.messages import Message, ScoringError, gettext_noop
from scoring.network import Network

if TYPE_CHECKING:
    from scoring.inp import InpFile

Floats = NDArray[np.float64]
Element = Literal["node", "link"]
Progress = Callable[[float], None]  # told the share done, from 0 to 1; it may raise to cancel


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


@dataclass(frozen=True)
class Limits:
    """The largest level that a rule takes."""

    sites: int
    targets: int
    sensors: int = 200


@dataclass(frozen=True)
class Study:
    """What a rule is asked to simulate."""

    inp: "InpFile"
    network: Network
    settings: Settings
    time: int  # seconds after the model's start
    sites: tuple[str, ...]
    targets: tuple[str, ...]
    progress: Progress = lambda share: None


@dataclass(frozen=True)
class RuleData:
    """All that a bundle keeps for a rule. It may come from a stranger, so read arrays through `array`."""

    network: Network
    settings: Settings
    sites: tuple[str, ...]
    targets: tuple[str, ...]  # the study's, less any that could not be simulated
    arrays: Mapping[str, NDArray[Any]]  # booleans, integers or finite floats
    notes: tuple[Message, ...] = ()

    def array(self, name: str, dtype: type, *shape: int | None) -> NDArray[Any]:
        """The named array, if it has this type and shape. None stands for any length."""
        found = self.arrays.get(name)
        if (
            found is None
            or found.dtype != dtype
            or found.ndim != len(shape)
            or any(wanted not in (None, length) for wanted, length in zip(shape, found.shape, strict=True))
        ):
            raise ScoringError(gettext_noop("The level's table “%(name)s” is missing or damaged."), name=name)
        return found


class LevelRule(Rule):
    """A rule that level files can name: `scoring/rules/NAME.py` holds one subclass with that `name`.

    The web process imports these files, so they import the simulation inside `simulate` only.
    """

    options: ClassVar[tuple[Setting, ...]] = ()
    limits: ClassVar[Limits]

    def __init__(self, data: RuleData) -> None:
        self.data = data
        self.sites = data.sites
        self.targets = data.targets

    @classmethod
    @abstractmethod
    def simulate(cls, study: Study) -> RuleData: ...

    @classmethod
    def limits_for(cls, settings: Settings) -> Limits:
        """The limits under these settings. Raises ScoringError for settings that contradict each other."""
        return cls.limits

    @classmethod
    def scope(cls, network: Network, settings: Settings) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The sites and the targets: the junctions or pipes of the level's district."""
        district = settings.get("district")
        return network.ids(cls.site_element, district), network.ids(cls.target_element, district)


def log_normalised(sensitivities: Floats) -> Floats:
    """Equation 11 of Arbesser-Rastburg and Fuchs-Hanusch (2020). Sites that feel nothing get 0."""
    shades = np.zeros(len(sensitivities))
    felt = sensitivities > 0
    if felt.any():
        logs = np.log(sensitivities[felt])
        spread = np.ptp(logs)
        shades[felt] = (logs - logs.min()) / spread if spread else 1.0
    return shades


def part_of(progress: Progress | None, start: float, end: float) -> Progress:
    """The progress of one step, which takes up the whole from `start` to `end`."""
    return lambda share: progress(start + share * (end - start)) if progress else None
