import numpy as np
import pytest

from scoring.distances import pipe_distances
from scoring.rules.base import Outcome
from scoring.rules.field import STORED_STEP
from tests.scoring.rules.examples import random_scores, shipped, table_level, whole


def field_rule(drops, neighbours=1):
    leaks = np.arange(np.shape(drops)[1])
    far = np.abs(leaks - leaks[:, None]) > neighbours
    return table_level("field", {"drops": whole(np.rint(np.divide(drops, STORED_STEP))), "far": far}).rule


def by_definition(rule, sensors):
    readings = rule.drops[sensors].T * STORED_STEP
    seen = [np.linalg.norm(reading) > rule.accuracy for reading in readings]

    def mistaken(i, j):
        multiple = readings[i] @ readings[j] / (readings[j] @ readings[j])
        return multiple > 0 and np.linalg.norm(multiple * readings[j] - readings[i]) <= rule.accuracy

    return [
        0 if not seen[i] else 1 if any(seen[j] and mistaken(i, j) for j in np.flatnonzero(rule.far[i])) else 2
        for i in range(len(readings))
    ]


def test_the_figures_of_c_town():
    level = shipped("c-town-field")
    assert np.median(random_scores(level, 200)) == pytest.approx(25, abs=1.5)
    assert level.best.score >= 69


def test_scores_and_scans_follow_the_definition():
    rng = np.random.default_rng(0)
    for _ in range(60):
        rule = field_rule(rng.normal(0.03, 0.04, (6, 12)) * (rng.random((6, 12)) < 0.7))
        sensors = list(range(rng.integers(5)))
        assert rule.score(sensors).outcomes.tolist() == by_definition(rule, sensors)
        expected = [100 * by_definition(rule, [*sensors, site]).count(2) / 12 for site in (4, 5)]
        assert rule.values_with_each(sensors, [4, 5]) == pytest.approx(expected)


def test_lookalikes_within_the_radius_do_no_harm():
    rule = field_rule([[0.1, 0.2, 0.01, 0.0, 0.3], [0.1, 0.21, 0.01, 0.5, 0.0]])
    near = rule.explain([0, 1], 0)
    assert (near.outcome, near.lookalikes, near.details["too_far"]) == (Outcome.COVERED, (1,), [])
    assert near.details["within_radius"] == ["P0", "P1"]
    assert rule.explain([0, 1], 2).outcome == Outcome.UNSEEN
    alone = rule.explain([0], 0)
    assert (alone.outcome, alone.details["too_far"]) == (Outcome.MISTAKEN, ["P4"])


def test_the_radius_is_measured_along_the_pipes():
    level = shipped("c-town-field")
    pipes = [level.network.link_index[pipe] for pipe in level.rule.targets]
    assert np.array_equal(level.rule.far, pipe_distances(level.network, pipes) > 500)
