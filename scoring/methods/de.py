"""Differential Evolution, DE/rand/1 (Storn and Price 1997; Arbesser-Rastburg 2019, 2.1.4.2 and 4.3)."""

import numpy as np

from scoring.methods.options import Options
from scoring.methods.search import Search
from scoring.rules.base import Floats


def run(search: Search, options: Options) -> None:
    """Differential Evolution in `search`, with `options`. A gene is a position in the list of free sites."""
    rng, sites, size = search.rng, len(search.free), options.population

    def fitness(individuals: Floats) -> Floats:
        return search.offer_each(search.free[individuals.astype(np.intp)])

    population = rng.uniform(0, sites, (size, search.count))
    values = fitness(population)
    generations = options.scaled(options.generations)
    for generation in range(generations):
        others = np.array([rng.choice(size - 1, 3, replace=False) for _ in range(size)])
        others += others >= np.arange(size)[:, None]
        base, plus, minus = population[others.T]
        donors = base + options.weight * (plus - minus)
        donors = np.where((donors < 0) | (donors >= sites), rng.uniform(0, sites, donors.shape), donors)
        from_donor = rng.random(donors.shape) <= options.crossover
        from_donor[np.arange(size), rng.integers(search.count, size=size)] = True
        trials = np.where(from_donor, donors, population)
        trial_values = fitness(trials)
        wins = trial_values >= values
        population[wins], values[wins] = trials[wins], trial_values[wins]
        search.report((generation + 1) / generations)
