"""What a hidden event makes the sensors read, under each kind of rule."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from scoring.level import Level
from scoring.rules import flow_matching
from scoring.rules.base import Floats, Outcome
from scoring.rules.contamination import NOT_REACHED, Contamination
from scoring.rules.field import Field
from scoring.rules.flow import Flow

BIAS_SHARE = 0.25  # of one leak: the paper's 0.05 L/s against leaks of 0.2 L/s


@dataclass(frozen=True)
class Hidden:
    """The answer. It must not reach a player before the dig."""

    places: tuple[str, ...]
    start: int = 0  # the hour at which a contamination begins
    bias: float = 0.0  # what one flow meter adds to its reading, in L/s
    biased_draw: float = 0.0  # from 0 to 1: which of the meters that is


class PressureLeak:
    """One leak, read as the rule explains it."""

    def __init__(self, level: Level, sensors: list[int], hidden: Hidden) -> None:
        self.level, self.sensors, self.hidden = level, sensors, hidden
        self.targets = [level.rule.targets.index(place) for place in hidden.places]

    def noticed(self) -> bool:
        outcomes = self.level.rule.score(self.sensors).outcomes
        return bool((outcomes[self.targets] != Outcome.UNSEEN).any())

    def readings(self) -> Floats:
        return self.readings_if(self.targets)

    def readings_if(self, targets: list[int]) -> Floats:
        rule = self.level.rule
        readings = rule.explain(self.sensors, targets[0]).readings
        if isinstance(rule, Field):  # its drops are unrounded, and their last digits would name the pipe
            return np.rint(readings / (rule.accuracy / 2)) * (rule.accuracy / 2)
        return readings

    def fit(self, readings: Floats) -> float:
        """1 for the very readings, and 0 for readings that have nothing in common with them."""
        real = self.readings()
        return float(1 - np.abs(real - readings).sum() / (np.abs([real, readings]).sum() or 1))

    def suspects(self) -> Mapping[str, tuple[int, ...]]:
        lookalikes = self.level.rule.explain(self.sensors, self.targets[0]).lookalikes
        return {"readings": tuple(sorted((*self.targets, *lookalikes))) if self.noticed() else ()}

    def litres(self, hours: list[float]) -> float:
        """`hours` says how long each leak runs."""
        return float(self.level.settings["leak"]["flow"] * 3600 * sum(hours))

    def biased_sensor(self) -> int | None:
        return None


class FlowLeaks(PressureLeak):
    """Up to three leaks at once, perhaps with a biased meter."""

    def __init__(self, level: Level, rule: Flow, sensors: list[int], hidden: Hidden) -> None:
        super().__init__(level, sensors, hidden)
        self.resolution, self.changes = rule.resolution, rule.changes[sensors].T

    def noticed(self) -> bool:
        return bool(self.readings_if(self.targets).any())

    def readings(self) -> Floats:
        return self._steps().astype(np.float64) * self.resolution

    def readings_if(self, targets: list[int]) -> Floats:
        return flow_matching.read(self.changes[targets].sum(axis=0)).astype(np.float64) * self.resolution

    def suspects(self) -> Mapping[str, tuple[int, ...]]:
        reading = self._steps()
        if not reading.any():
            return {"naive": (), "voting": ()}
        known = flow_matching.dictionary(self.changes, len(self.targets))
        suspects = {"naive": flow_matching.naive_match(known, reading)}
        if len(reading) <= flow_matching.MAX_VOTING_METERS:
            suspects["voting"] = flow_matching.subspace_vote(known, reading)
        return suspects

    def biased_sensor(self) -> int | None:
        if not self.hidden.bias or not self.sensors:
            return None
        return sorted(self.sensors)[int(self.hidden.biased_draw * len(self.sensors))]

    def _steps(self) -> flow_matching.Steps:
        bias = np.array([self.hidden.bias * (site == self.biased_sensor()) for site in self.sensors])
        return flow_matching.read(self.changes[self.targets].sum(axis=0) + bias / self.resolution)


class Intrusion(PressureLeak):
    """A contaminant. The sensors read the time of their alarm, and the hour of the start is hidden too."""

    def __init__(self, level: Level, rule: Contamination, sensors: list[int], hidden: Hidden) -> None:
        super().__init__(level, sensors, hidden)
        self.rule, self.alarms = rule, rule.alarm_times(sensors)
        self.explanation = rule.explain(sensors, self.targets[0], hidden.start)

    def noticed(self) -> bool:
        return self.explanation.details["caught_by"] is not None

    def readings(self) -> Floats:
        own = self.alarms[:, self.rule.scenarios_of(self.targets[0])]
        return own[:, self.rule.starts.index(self.hidden.start)]

    def readings_if(self, targets: list[int]) -> Floats:
        """With the start that fits best."""
        return np.asarray(max(self.alarms[:, self.rule.scenarios_of(targets[0])].T, key=self.fit))

    def fit(self, readings: Floats) -> float:
        """Over the sensors that sound in either: 1 for the same time, a half for an hour off, 0 if silent."""
        real = self.readings()
        sounds = np.array([real, readings]) != NOT_REACHED
        either = sounds.any(axis=0)
        return (
            float((sounds.all(axis=0) / (1 + np.abs(real - readings)))[either].mean()) if either.any() else 1
        )

    def suspects(self) -> Mapping[str, tuple[int, ...]]:
        return {
            "readings": tuple(sorted((*self.targets, *self.explanation.lookalikes))) if self.noticed() else ()
        }

    def litres(self, hours: list[float]) -> float:
        """People stop drinking at the first alarm, however long the search takes."""
        return float(self.explanation.details["litres"])


def event(level: Level, sensors: list[int], hidden: Hidden) -> PressureLeak:
    if isinstance(level.rule, Flow):
        return FlowLeaks(level, level.rule, sensors, hidden)
    if isinstance(level.rule, Contamination):
        return Intrusion(level, level.rule, sensors, hidden)
    return PressureLeak(level, sensors, hidden)
