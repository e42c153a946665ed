"""The settings of the methods. The defaults are those of the papers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    effort: float = 1.0  # scales the number of evaluations of `best`, `de`, `ga` and `pso`
    population: int = 100  # `de` and `ga`
    generations: int = 100
    weight: float = 0.5  # F of `de`
    crossover: float = 0.7  # CR of `de`; for `ga`, the chance that two parents recombine
    mutation: float = 0.1  # `ga`: the chance that a gene is drawn anew

    def scaled(self, steps: int) -> int:
        return max(1, round(steps * self.effort))


DEFAULT = Options()
QUICK = Options(effort=0.15)  # for a contest round that blocks sites and must start soon
