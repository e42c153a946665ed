import json
from decimal import Decimal, localcontext
from itertools import combinations

import numpy as np
import pytest

from scoring.build import build_level
from scoring.catalog import NETWORKS, load_level
from scoring.messages import ScoringError
from scoring.network import Network
from scoring.rules import rule_class, rule_names
from scoring.rules.base import Outcome, RuleData, log_normalised
from scoring.rules.classic import Classic
from tests.support.networks import shared_file, shipped_level


def rule_from(expected, measured=None):
    arrays = {"expected": np.array(expected, np.int32)}
    leak = {"flow": 1, "resolution": 0.01}
    if measured is not None:
        arrays["measured"], leak["measured_flow"] = np.array(measured, np.int32), 2
    sites, targets = (tuple(map(str, range(length))) for length in arrays["expected"].shape)
    return Classic(RuleData(Network((), ()), {"leak": leak}, sites, targets, arrays))


def covered(rule, sensors):
    return (rule.score(sensors).outcomes == Outcome.COVERED).tolist()


def by_the_paper(measured, expected):
    """The whole projection matrix in 60 digits, so that a tie is a tie."""
    with localcontext(prec=60):
        readings, signatures = measured.T.tolist(), expected.T.tolist()
        lengths = [Decimal(sum(value**2 for value in column)).sqrt() or 1 for column in signatures]
        found = []
        for leak, reading in enumerate(readings):
            dots = (np.array(signatures, np.int64) @ reading).tolist()
            row = [dot / length for dot, length in zip(dots, lengths, strict=True)]
            own = Decimal(row.pop(leak)) - Decimal("1e-40")
            found.append(any(reading) and any(signatures[leak]) and all(other < own for other in row))
        return found


def test_parallel_readings_tie_and_opposite_ones_do_not():
    rule = rule_from([[1, 2, -1, 0, 3], [2, 4, -2, 0, 1]])
    assert rule.score([0, 1]).outcomes.tolist() == [1, 1, 2, 0, 2]
    assert rule.value([1, 0]) == 40
    assert rule.score([]).outcomes.tolist() == [0] * 5


@pytest.mark.parametrize("size", [2**24 - 3, 10**9])
def test_readings_that_differ_in_the_last_digit_are_told_apart(size):
    table = [[size, size + 1], [size + 1, size + 2]]
    assert covered(rule_from(table), [0, 1]) == covered(rule_from(table, table), [0, 1]) == [True, True]


@pytest.mark.parametrize("count", [1, 2, 6, 15])
def test_shortcut_equals_the_literal_projection_matrix_on_c_town(count):
    rule = shipped_level("c-town").rule
    sensors = np.random.default_rng(count).choice(len(rule.sites), count, replace=False).tolist()
    literal = by_the_paper(rule.expected[sensors], rule.expected[sensors])
    assert covered(rule, sensors) == literal
    assert covered(rule_from(rule.expected, rule.expected), sensors) == literal


@pytest.mark.parametrize("seed", range(40))
def test_both_ways_equal_the_literal_matrix_where_ties_abound(seed):
    rng = np.random.default_rng(seed)
    expected = rng.integers(-1, 4, (int(rng.integers(1, 5)), 25))
    measured = 2 * expected + rng.integers(-1, 2, expected.shape)
    sensors = list(range(len(expected)))
    assert covered(rule_from(expected), sensors) == by_the_paper(expected, expected)
    assert covered(rule_from(expected, measured), sensors) == by_the_paper(measured, expected)


def test_reference_placements_on_the_papers_c_town():
    level = load_level(shared_file("reference/c-town-432.toml"), search=False)
    placements = json.loads(shared_file("reference/c-town-432.json").read_text())
    assert len(level.rule.targets) == 432
    found = [sum(covered(level.rule, level.indices(case["sensors"]))) for case in placements]
    assert found == pytest.approx([case["covered"] for case in placements], abs=5)


@pytest.mark.parametrize("slug", ["poulakis", "c-town"])
@pytest.mark.parametrize("count", [0, 1, 3, 14])
def test_trying_every_site_at_once_equals_trying_each(slug, count):
    rule = shipped_level(slug).rule
    order = np.random.default_rng(count).permutation(len(rule.sites)).tolist()
    sensors, candidates = order[:count], order[count:]
    one_by_one = [rule.value([*sensors, site]) for site in candidates]
    assert rule.values_with_each(sensors, candidates).tolist() == one_by_one


def test_another_sensor_never_lowers_the_score():
    rule = shipped_level("c-town").rule
    order = np.random.default_rng(0).permutation(len(rule.sites)).tolist()
    scores = [rule.value(order[:count]) for count in range(60)]
    assert scores == sorted(scores)
    assert scores[-1] > 60


def test_no_three_sensors_beat_the_best_known_score_on_poulakis():
    level = shipped_level("poulakis")
    assert max(map(level.rule.value, combinations(range(30), 3))) == level.best.score == 86


@pytest.fixture(scope="module")
def two_sizes():
    settings = {"max_sensors": 3, "leak": {"flow": 20, "measured_flow": 30}}
    return build_level(NETWORKS / "poulakis.inp", settings, search=False).rule


def test_a_level_with_two_leak_sizes(two_sizes):
    rule, sensors = two_sizes, [4, 17]
    assert rule.measured.sum() / rule.expected.sum() == pytest.approx(1.5, abs=0.05)
    assert covered(rule, sensors) == by_the_paper(rule.measured[sensors], rule.expected[sensors])
    assert rule.values_with_each(sensors, [0, 9]).tolist() == [rule.value([*sensors, s]) for s in (0, 9)]


def test_explanations_agree_with_the_score(two_sizes):
    for rule, sensors in ((shipped_level("dma-1").rule, [3, 50, 90]), (two_sizes, [4, 17])):
        for target, outcome in enumerate(rule.score(sensors).outcomes):
            explanation = rule.explain(sensors, target)
            assert explanation.outcome == outcome
            assert bool(explanation.lookalikes) == (outcome == Outcome.MISTAKEN)
            assert explanation.readings.tolist() == explanation.effect[sensors].tolist()


def test_an_explanation_is_in_metres_and_names_the_lookalikes():
    explanation = rule_from([[1, 2, 5], [2, 4, 1], [7, 7, 7]]).explain([0, 1], 1)
    assert explanation.effect.tolist() == pytest.approx([0.02, 0.04, 0.07])
    assert explanation.lookalikes == (0,)


def test_shades_are_log_normalised():
    assert rule_from([[1, 1], [10, -10], [100, 100], [0, 0]]).site_shades() == pytest.approx([0, 0.5, 1, 0])
    assert log_normalised(np.array([3.0, 3.0])).tolist() == [1, 1]


def test_rules_are_found_by_name():
    assert rule_names()[0] == "classic"
    assert [rule_class(name).name for name in rule_names()] == rule_names()


@pytest.mark.parametrize("name", ["base", "_localise", "os", "..sandbox", "", None])
def test_a_name_reaches_nothing_but_rules(name):
    with pytest.raises(ScoringError, match="The rules are: classic"):
        rule_class(name)
