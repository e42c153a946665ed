"""Which signatures explain a reading, for every leak and every candidate sensor at once.

A signature stands for a ray, as the leak's size is unknown. Arrays have a row for each leak and a column for
each sensor. A further sensor never brings a reading closer to a ray, so only the rays that are close under
the present sensors need a second look, and the closest of them settles most cases.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.rules.base import Floats

Flags = NDArray[np.bool_]

ROUNDING_SLACK = 1e-9  # of a squared length: keeps rays that rounding alone would rule out
BLOCK_CELLS = 200_000  # bounds the memory of one pass
TIE = 1e-15  # projections on parallel rays differ by no more than this share


def squared_lengths(rows: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", rows, rows))


def inverse_roots(squares: Floats, above: float = 0) -> Floats:
    """One over each length, and 0 where its square is not above the limit."""
    return np.asarray((squares > above) / np.sqrt(np.maximum(squares, 1e-300)))


def has_rival(
    readings: Floats,
    signatures: Floats,
    added_readings: Floats,
    added_signatures: Floats,
    inverse_lengths: Floats,
    needed: Floats,
    counts: Flags,
) -> Flags:
    """For each leak and candidate: does its reading project on a rival's ray by at least `needed`?

    `counts[i, j]` says whether j would be a rival of i. `inverse_lengths` belong to the signatures with each
    candidate added, and are 0 for those to leave out. Cells where `needed` is not positive stay False.
    """
    leaks, candidates = needed.shape
    dots = readings @ signatures.T
    squares = squared_lengths(readings)[:, None]
    gaps = squares - (np.maximum(dots, 0) * inverse_roots(squared_lengths(signatures))) ** 2
    gaps[~counts] = np.inf
    reach = (squares + added_readings**2) * (1 + ROUNDING_SLACK) - needed**2
    reach[needed <= 0] = -np.inf

    # The closest ray is tried for whole rows, which is cheaper than picking cells.
    rows = np.arange(leaks)
    closest = gaps.argmin(axis=1)
    within = reach >= gaps[rows, closest][:, None]
    projections = dots[rows, closest][:, None] + added_readings * added_signatures[closest]
    found: Flags = within & (projections * inverse_lengths[closest] >= needed)

    order = np.argsort(gaps, axis=1)
    gaps, dots = np.take_along_axis(gaps, order, axis=1), np.take_along_axis(dots, order, axis=1)
    dots[np.isinf(gaps)] = -1e100
    offsets = order * candidates
    cells = np.flatnonzero(within & ~found)
    rank = 1
    while rank < leaks:
        cells = cells[reach.take(cells) >= gaps[:, rank].take(cells // candidates)]
        if not len(cells):
            break
        leak, candidate = np.divmod(cells, candidates)
        block = slice(rank, rank + max(1, min(rank, BLOCK_CELLS // len(cells))))
        rivals = offsets[:, block].T.take(leak, axis=1) + candidate
        projections = added_signatures.take(rivals) * added_readings.take(cells)
        projections += dots[:, block].T.take(leak, axis=1)
        projections *= inverse_lengths.take(rivals)
        hit = projections.max(axis=0) >= needed.take(cells)
        found.put(cells[hit], True)
        cells, rank = cells[~hit], block.stop
    return found


def by_leak(table: NDArray[Any], rows: list[int]) -> Floats:
    """Some sites of a table that has a row a site, turned to a row a leak."""
    return np.ascontiguousarray(table[rows].T, dtype=np.float64)


def counts_by_projection(
    measured: NDArray[Any], expected: NDArray[Any], sensors: list[int], candidates: list[int]
) -> NDArray[np.int64]:
    """With each candidate added: how many leaks project best, and positively, on their own signature."""
    readings, signatures = by_leak(measured, sensors), by_leak(expected, sensors)
    added_readings, added_signatures = by_leak(measured, candidates), by_leak(expected, candidates)
    inverse_lengths = inverse_roots(squared_lengths(signatures)[:, None] + added_signatures**2)
    own = (readings * signatures).sum(axis=1)[:, None] + added_readings * added_signatures
    own *= inverse_lengths * (1 - TIE)
    others = ~np.eye(len(readings), dtype=bool)
    beaten = has_rival(readings, signatures, added_readings, added_signatures, inverse_lengths, own, others)
    return np.asarray(((own > 0) & ~beaten).sum(axis=0))
