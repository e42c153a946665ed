"""A genetic algorithm (Goldberg 1989; Arbesser-Rastburg 2019, 2.1.4.1)."""

import numpy as np

from scoring.methods.options import Options
from scoring.methods.search import Indices, Search


def run(search: Search, options: Options) -> None:
    """The genetic algorithm in `search`, with `options`.

    A gene is a site. Each generation recombines, mutates and selects.
    """
    rng, size = search.rng, options.population
    population = rng.choice(search.free, (size, search.count))
    values = search.offer_each(population)
    generations = options.scaled(options.generations)
    for generation in range(generations):
        children = recombine(population[rng.permutation(size)], options.crossover, rng)
        mutated = rng.random(children.shape) < options.mutation
        children[mutated] = rng.choice(search.free, mutated.sum())
        population = np.concatenate([population, children])
        values = np.concatenate([values, search.offer_each(children)])
        left, right = rng.permutation(2 * size).reshape(2, size)
        winners = np.where(values[left] >= values[right], left, right)
        population, values = population[winners], values[winners]
        search.report((generation + 1) / generations)


def recombine(parents: Indices, chance: float, rng: np.random.Generator) -> Indices:
    """One-point crossover: neighbouring `parents` trade all their genes from a random place on.

    Each pair does so with this `chance`, drawn from `rng`.
    """
    children, genes = parents.copy(), parents.shape[1]
    for first in range(0, len(parents) - 1, 2):
        if genes > 1 and rng.random() < chance:
            cut = rng.integers(1, genes)
            children[[first, first + 1], cut:] = parents[[first + 1, first], cut:]
    return children
