"""Random placements: the baseline that every method and player should beat."""

import numpy as np

from scoring.level import Level
from scoring.methods.options import Options
from scoring.methods.search import Search
from scoring.rules.base import Floats

TRIES = 501  # odd, so that the median is a score that was reached


def run(search: Search, options: Options) -> None:
    """Settle `search` on random sites. No `options` apply beyond the seed, which the search has."""
    search.settle(search.complete([]))


def random_scores(level: Level, sensors: int | None = None, seed: int = 0, tries: int = TRIES) -> Floats:
    """The scores of `tries` random placements within the limits of `level`, drawn with `seed`.

    Each has `sensors` sites, by default the level's limit.
    """
    search = Search(level, sensors, seed)
    return np.array([search.value(search.complete([])) for _ in range(tries)])


def random_median(level: Level, sensors: int | None = None, seed: int = 0, tries: int = TRIES) -> float:
    """The median of `random_scores` for the same `level`, `sensors`, `seed` and `tries`."""
    return float(np.median(random_scores(level, sensors, seed, tries)))
