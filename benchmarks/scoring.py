"""Scoring one C-Town placement: the integer shortcut beside the paper's projection matrix."""

import timeit

import numpy as np

from scoring.catalog import load_level
from scoring.rules.base import Outcome

PLACEMENTS = 200


def by_projection_matrix(signatures: np.ndarray, sensors: list[int]) -> int:
    """Equation 8 of the paper as one matrix product, and no loop."""
    readings = signatures[sensors]
    lengths = np.linalg.norm(readings, axis=0)
    unit = readings / np.maximum(lengths, 1)
    projections = unit.T @ unit
    own = projections.diagonal().copy()
    np.fill_diagonal(projections, -1)
    return int(((own > projections.max(axis=1) + 1e-14) & (lengths > 0)).sum())


def milliseconds_each(run) -> float:
    return 1000 * min(timeit.repeat(run, number=1, repeat=7)) / PLACEMENTS


def main() -> None:
    level = load_level("c-town")
    rng = np.random.default_rng(0)
    placements = [rng.choice(level.rule.sites, 15, replace=False).tolist() for _ in range(PLACEMENTS)]
    indices = [level.indices(sensors) for sensors in placements]
    signatures = level.rule.expected.astype(np.float64)

    ours = milliseconds_each(lambda: [level.score(sensors) for sensors in placements])
    matrix = milliseconds_each(lambda: [by_projection_matrix(signatures, sensors) for sensors in indices])
    agreeing = sum(
        (level.rule.score(sensors).outcomes == Outcome.COVERED).sum()
        == by_projection_matrix(signatures, sensors)
        for sensors in indices
    )
    print(f"C-Town, {len(level.rule.targets)} pipes, 15 sensors, {PLACEMENTS} random placements")
    print(f"  Level.score        {ours:.3f} ms (aim: under 0.2 ms)")
    print(f"  projection matrix  {matrix:.3f} ms, {matrix / ours:.1f} times as long (aim: 2 or more)")
    print(f"  equal counts for {agreeing} of {PLACEMENTS}; in floats the matrix takes near misses for ties")


if __name__ == "__main__":
    main()
