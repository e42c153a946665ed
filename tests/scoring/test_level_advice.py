from dataclasses import replace

import pytest

from scoring.build import build_level
from scoring.catalog import NETWORKS
from scoring.inp import load_network
from scoring.level.advice import check_settings, level_warnings, proposed_goal, suggest_settings
from scoring.messages import ScoringError
from scoring.methods import QUICK, random_median, solve
from scoring.rules import rule_names
from tests.support.networks import loop, shipped_level


@pytest.mark.parametrize(("name", "district"), [("poulakis", None), ("net3", None), ("c-town", "DMA 2")])
def test_suggested_settings_make_a_level_worth_playing(name, district):
    path = NETWORKS / f"{name}.inp"
    level = build_level(path, suggest_settings(load_network(path), "classic", district), search=False)
    best, random = solve(level, options=QUICK), random_median(level, tries=51)
    level = replace(level, best=best, random_score=random, goal=proposed_goal(random, best.score))
    assert level_warnings(level) == ()


@pytest.mark.parametrize("rule", rule_names())
def test_suggestions_fit_even_a_tiny_network(rule):
    network = load_network(loop())
    settings = suggest_settings(network, rule)
    assert check_settings(network, settings) == settings
    with pytest.raises(ScoringError, match="blocked names X"):
        check_settings(network, {**settings, "blocked": ["X"]})


def test_the_proposed_goal_is_halfway_and_within_reach():
    assert proposed_goal(40, 75.8) == 57.9
    assert proposed_goal(66.66, 66.67) == 66.6
    assert proposed_goal(50, 86, place=1) == 86


@pytest.mark.parametrize(
    ("random", "goal", "best", "warning"),
    [
        (95, 97, 100, "Too easy"),
        (2, 8, 15, "Too hard"),
        (60, 61, 63, "Skill hardly matters"),
        (50, 40, 80, "Half of all random placements"),
        (50, 90, 80, "above the best score found, 80"),
    ],
)
def test_a_dull_level_gets_a_warning(random, goal, best, warning):
    level = shipped_level("poulakis")
    (message,) = level_warnings(
        replace(level, random_score=random, goal=goal, best=replace(level.best, score=best))
    )
    assert warning in str(message)
