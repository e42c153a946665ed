"""What each further sensor buys: the optimiser's scores by count, and the cost curve through them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from scoring.level import Level, Solution
from scoring.methods.best import improve
from scoring.methods.options import DEFAULT, Options
from scoring.methods.search import Search
from scoring.rules.base import Progress

MOST_POINTS = 30
EFFORT_OF_ALL_POINTS = 2.0  # in runs of `best`; each point starts from its neighbour, so it needs little


@dataclass(frozen=True)
class CostCurve:
    """error = a * sensors ** -b, where the error is 1 - score / 100 (Arbesser-Rastburg 2019, 2.1.3)."""

    a: float
    b: float

    def error(self, sensors: float) -> float:
        """The fitted error for this number of `sensors`."""
        return float(self.a * sensors**-self.b)

    def score(self, sensors: float) -> float:
        """The fitted score for this number of `sensors`, from 0 to 100."""
        return 100 * min(max(1 - self.error(sensors), 0.0), 1.0)


def fit_cost_curve(points: Iterable[tuple[int, float]]) -> CostCurve | None:
    """Least squares through `points`, pairs of sensors and score. None with fewer than two different counts."""
    pairs = np.array([point for point in points if point[0] > 0], dtype=np.float64).reshape(-1, 2)
    counts, errors = pairs[:, 0], 1 - pairs[:, 1] / 100
    if len(set(counts)) < 2:
        return None
    # For a given b the best a is linear, so only b is searched. A fit to logarithms would weigh the
    # small errors most and fail on a perfect score.
    low, high = -2.0, 10.0
    for _ in range(5):
        exponents, step = np.linspace(low, high, 121, retstep=True)
        shapes = counts ** -exponents[:, None]
        factors = shapes @ errors / (shapes**2).sum(axis=1)
        nearest = int(((factors[:, None] * shapes - errors) ** 2).sum(axis=1).argmin())
        low, high = exponents[nearest] - step, exponents[nearest] + step
    if not errors.any():
        return CostCurve(0.0, 0.0)
    return CostCurve(round(float(factors[nearest]), 6), round(float(exponents[nearest]), 6))


def optimiser_curve(
    level: Level,
    best: Solution | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    options: Options = DEFAULT,
) -> tuple[tuple[int, float], ...]:
    """The best score found on `level` for 1 to twice its sensors, at 30 counts at most.

    Given the level's `best`, the curve passes through it. Counts above the level's limit ignore its budget.
    `seed` and `options` are as for `solve`, and `progress` is called with the share done, from 0 to 1.
    """
    free = len(level.free_sites)
    limit = min(level.max_sensors, free)
    if not limit:
        return ()
    spread = np.linspace(1, min(2 * limit, free), MOST_POINTS - 1 if limit > MOST_POINTS / 2 else MOST_POINTS)
    counts = sorted({limit, *np.rint(spread).astype(int).tolist()})
    share = replace(options, effort=options.effort * min(1.0, EFFORT_OF_ALL_POINTS / len(counts)))
    points: list[tuple[int, float]] = []
    placement: list[int] = []
    for count in counts:
        search = Search(level if count <= limit else replace(level, budget=None), count, seed)
        if best and count == limit:
            placement, score = [level.site_index[site] for site in best.sensors], best.score
        else:
            improve(search, placement, share)
            placement, score = search.best, search.best_value
        points.append((count, round(score, 6)))
        if progress:
            progress(len(points) / len(counts))
    return tuple(points)
