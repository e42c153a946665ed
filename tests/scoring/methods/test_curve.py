import numpy as np
import pytest
from scipy.optimize import curve_fit

from scoring.methods import fit_cost_curve, optimiser_curve, solve


def test_the_curve_holds_the_best_score_of_each_count(grid):
    assert optimiser_curve(grid, grid.best) == tuple((n, solve(grid, sensors=n).score) for n in range(1, 7))


def test_an_exact_power_law_is_recovered():
    curve = fit_cost_curve((n, 100 * (1 - 0.9 * n**-0.45)) for n in range(2, 31))
    assert (curve.a, curve.b) == pytest.approx((0.9, 0.45), abs=1e-5)
    assert curve.score(4) == pytest.approx(100 * (1 - 0.9 * 4**-0.45))


def test_the_fit_is_least_squares():
    points = [(2, 21.3), (6, 45.1), (9, 59.7), (10, 63.7), (15, 76.4), (29, 100)]
    counts, scores = np.array(points).T
    expected, _ = curve_fit(lambda n, a, b: a * n**-b, counts, 1 - scores / 100)
    curve = fit_cost_curve(points)
    assert (curve.a, curve.b) == pytest.approx(expected, abs=1e-3)


def test_too_little_to_fit():
    assert fit_cost_curve([]) is None
    assert fit_cost_curve([(3, 50), (3, 60)]) is None
    assert fit_cost_curve([(2, 100), (3, 100)]).score(2) == 100
