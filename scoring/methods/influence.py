"""The arithmetic of fuzzy DEMATEL (Francés-Chust et al. 2020, 2.2 and 2.3)."""

import numpy as np
from numpy.typing import NDArray

from scoring.rules.base import Floats

Terms = NDArray[np.intp]

# Table 1: no, low, medium, high and extreme influence, as triangular fuzzy numbers.
SCALE = np.array([(0, 0, 0.25), (0, 0.25, 0.5), (0.25, 0.5, 0.75), (0.5, 0.75, 1), (0.75, 1, 1)])
MARGIN = 1e-7  # equation 10 divides by slightly more than the largest sum
FAINTEST = 1e-9  # of the largest sensitivity; anything less is the solver's noise


def conditional_entropy(sensitivity: Floats) -> Floats:
    """H(Y | X) = H(X, Y) - H(X) for every pair of columns in `sensitivity`, X by row (equations 3 to 8)."""
    columns = sensitivity.T / (sensitivity.max() or 1.0)
    columns = np.where(columns > FAINTEST, columns, 0.0)
    # H = ln(sum a) - sum(a ln a) / sum a, where a is the larger of the two sensitivities. With the shift,
    # a ln a rises with a, so both sums are sums of maxima, which need no logarithm for each pair.
    shift = 1 - np.log(FAINTEST)
    totals = _sums_of_maxima(columns)
    weighted = _sums_of_maxima(columns * (np.log(np.maximum(columns, FAINTEST)) + shift))
    divisors = np.where(totals > 0, totals, 1.0)
    joint = np.where(totals > 0, np.log(divisors) - weighted / divisors + shift, 0.0)
    result: Floats = joint - joint.diagonal()[:, None]
    return result


def _sums_of_maxima(rows: Floats) -> Floats:
    from scipy.spatial.distance import pdist, squareform

    sums = rows.sum(axis=1)
    result: Floats = (sums[:, None] + sums + squareform(pdist(rows, "cityblock"))) / 2
    return result


def linguistic_terms(corners: Floats) -> Terms:
    """Grade the `corners` of fuzzy influences on five equal intervals. Nothing influences itself (table 2)."""
    low, span = corners.min(), np.ptp(corners) or 1.0
    terms: Terms = np.minimum((corners - low) / span * len(SCALE), len(SCALE) - 1).astype(np.intp)
    itself = np.arange(terms.shape[-1])
    terms[..., itself, itself] = 0
    return terms


def direct_relations(lower: Terms, middle: Terms, upper: Terms) -> Floats:
    """The graded mean (equation 14).

    The `lower`, `middle` and `upper` corner of a fuzzy influence each take that corner of their own term.
    """
    result: Floats = (SCALE[lower, 0] + 4 * SCALE[middle, 1] + SCALE[upper, 2]) / 6
    return result


def total_relations(direct: Floats) -> Floats:
    """The `direct` influence together with the indirect (equations 9 to 11)."""
    normalised = direct / (max(direct.sum(axis=0).max(), direct.sum(axis=1).max()) * (1 + MARGIN))
    return np.linalg.solve(np.eye(len(direct)) - normalised, normalised).astype(np.float64)


def prominence(total: Floats) -> Floats:
    """What each element gives and receives in the matrix of `total` influence."""
    result: Floats = total.sum(axis=1) + total.sum(axis=0)
    return result


def rank(mean: Floats, deviation: Floats, by_entropy: bool) -> list[int]:
    """The elements of a square, fuzzy sensitivity matrix in the order in which they take sensors.

    The matrix is `mean` plus or minus `deviation`. With `by_entropy`, influence is conditional entropy.
    """
    corners = np.maximum([mean - deviation, mean, mean + deviation], 0.0)
    if by_entropy:
        corners = np.sort([conditional_entropy(corner) for corner in corners], axis=0)
    graded = prominence(total_relations(direct_relations(*linguistic_terms(corners))))
    # Five terms leave many ties, which the ungraded influence decides.
    keys = np.array([prominence(corners[1]), graded])
    keys = (keys / np.maximum(np.abs(keys).max(axis=1, keepdims=True), FAINTEST)).round(6)
    order: list[int] = np.lexsort(keys if by_entropy else -keys).tolist()
    return order
