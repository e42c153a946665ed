"""What the planner found."""

from dataclasses import dataclass
from functools import cached_property

from scoring.level import Level, Solution
from scoring.methods import CostCurve, fit_cost_curve
from scoring.planner.colours import Style
from scoring.rules.base import Element, Score


@dataclass(frozen=True)
class Run:
    """One search for one number of sensors."""

    count: int  # as asked for, beside the fixed sensors
    seed: int
    solution: Solution
    outcome: Score

    @property
    def score(self) -> float:
        return self.solution.score

    @property
    def sensors(self) -> tuple[str, ...]:
        return self.solution.sensors


@dataclass(frozen=True)
class Findings:
    level: Level
    runs: tuple[Run, ...]
    notes: tuple[str, ...]
    style: Style
    events_at: Element | None  # None when a matrix's leaks have no place on the map

    @cached_property
    def best(self) -> dict[int, Run]:
        """The best of the repeats, by number of sensors."""
        best: dict[int, Run] = {}
        for run in self.runs:
            if run.count not in best or run.score > best[run.count].score:
                best[run.count] = run
        return best

    @cached_property
    def cost_curve(self) -> CostCurve | None:
        """Fitted through every run. None when only one number of sensors was tried."""
        return fit_cost_curve((run.count, run.score) for run in self.runs)
