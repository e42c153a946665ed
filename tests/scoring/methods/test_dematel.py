from dataclasses import replace

import numpy as np
import pytest

from scoring.catalog import NETWORKS
from scoring.inp import read_inp
from scoring.methods import Options, dematel, influence, solve
from scoring.methods.extended_period import fuzzy_sensitivity

TABLE_2 = np.array(
    [[0] * 6, [0] * 6, [0, 0, 0, 1, 1, 1], [0, 0, 1, 0, 2, 2], [0, 0, 2, 2, 0, 3], [0, 1, 2, 2, 3, 0]]
)
TABLE_4 = [
    [0.027, 0.034, 0.065, 0.065, 0.072, 0.072],
    [0.027, 0.034, 0.065, 0.065, 0.072, 0.072],
    [0.050, 0.088, 0.250, 0.341, 0.379, 0.379],
    [0.068, 0.132, 0.490, 0.400, 0.643, 0.643],
    [0.081, 0.164, 0.681, 0.681, 0.583, 0.837],
    [0.083, 0.241, 0.686, 0.686, 0.842, 0.588],
]


def test_the_papers_numerical_example():
    total = influence.total_relations(influence.direct_relations(TABLE_2, TABLE_2, TABLE_2))
    assert total.round(3).tolist() == TABLE_4
    assert influence.prominence(total).round(3).tolist() == [0.667, 1.026, 3.723, 4.612, 5.616, 5.715]


def test_measured_sensitivities_give_the_papers_terms_and_ranking():
    measured = TABLE_2 + 0.5 + np.diag([-0.5, 0, 0, 0, 0, 4.5])
    assert (influence.linguistic_terms(measured) == TABLE_2).all()
    assert influence.rank(measured, np.zeros((6, 6)), by_entropy=False) == [5, 4, 3, 2, 1, 0]


def test_a_restless_influence_is_graded_corner_by_corner():
    assert influence.direct_relations(np.array(1), np.array(2), np.array(4)) == (0 + 4 * 0.5 + 1) / 6


def test_conditional_entropy_equals_its_definition():
    def entropy(values):
        shares = values[values > 0] / values.sum()
        return -(shares * np.log(shares)).sum()

    rng = np.random.default_rng(0)
    columns = rng.random((9, 9)) * (rng.random((9, 9)) < 0.7)
    columns[3] = 0
    expected = [[entropy(np.maximum(x, y)) - entropy(x) for y in columns] for x in columns]
    assert influence.conditional_entropy(columns.T) == pytest.approx(np.array(expected), abs=1e-6)


def test_sensitivities_over_a_day_follow_hazen_williams(small_level):
    _, model = small_level("R-A:1000", "[PATTERNS]\n1 2 20\n[TIMES]\nPATTERN TIMESTEP 12:00", max_sensors=1)

    def sensitivity(demand):
        def loss(flow):
            return 10.667 * 1000 * (flow / 1000) ** 1.852 / (100**1.852 * 0.15**4.871)

        leak = 0.0
        for _ in range(50):
            leak = (60 - loss(demand + leak)) ** 0.5
        return (loss(demand + leak) - loss(demand)) / leak

    mean, deviation = fuzzy_sensitivity(read_inp(model), ["A"], 24, lambda share: None)
    halves = [sensitivity(2), sensitivity(20)]
    assert (mean.item(), deviation.item()) == pytest.approx((np.mean(halves), np.std(halves)), rel=0.01)


def test_ranking_by_sensitivity_takes_the_end_of_a_line(small_level):
    level, model = small_level("R-A:500 A-B:500 B-C:500 C-D:500 D-E:500")
    assert solve(level, "dematel", options=Options(ranked_by="sensitivity"), model=model).sensors == (
        "D",
        "E",
    )


def test_the_stored_ranking_serves_other_counts(grid):
    fresh = solve(replace(grid, rivals=()), "dematel", 6, model=NETWORKS / "poulakis.inp")
    assert solve(grid, "dematel", 6) == fresh
    assert set(fresh.sensors) == set(fresh.details["ranking"][:6])


def test_a_large_network_ranks_a_sample_first(grid, monkeypatch):
    monkeypatch.setattr(dematel, "MOST_SITES", 10)
    monkeypatch.setattr(dematel, "LEAST_SITES", 10)
    found = solve(replace(grid, rivals=()), "dematel", 12, model=NETWORKS / "poulakis.inp")
    assert len(found.details["ranking"]) == 10 and len(found.sensors) == 12
    assert set(found.details["ranking"]) < set(found.sensors)
