"""What a rule asks the simulation for, and the arrays that it gets back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from scoring.messages import Message, ScoringError, gettext_noop
from scoring.network import Network
from scoring.settings import Settings

if TYPE_CHECKING:
    from scoring.inp import InpFile

Floats = NDArray[np.float64]
Element = Literal["node", "link"]
Progress = Callable[[float], None]  # told the share done, from 0 to 1; it may raise to cancel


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
        """The array called `name`, if it has this `dtype` and `shape`. None stands for any length."""
        found = self.arrays.get(name)
        if (
            found is None
            or found.dtype != dtype
            or found.ndim != len(shape)
            or any(wanted not in (None, length) for wanted, length in zip(shape, found.shape, strict=True))
        ):
            raise ScoringError(gettext_noop("The level's table “%(name)s” is missing or damaged."), name=name)
        return found


@dataclass(frozen=True)
class Matrices:
    """Pressure drops from outside a rule's own simulation, in metres: a row a site and a column a leak."""

    expected: Floats  # the leaks' signatures
    measured: Floats  # what the sensors read
    sigma: Floats | None = None  # each site's standard deviation of pressure, if it is known
    notes: tuple[Message, ...] = ()


def part_of(progress: Progress | None, start: float, end: float) -> Progress:
    """The progress of one step, which takes up the share from `start` to `end` of the whole `progress`."""
    return lambda share: progress(start + share * (end - start)) if progress else None
