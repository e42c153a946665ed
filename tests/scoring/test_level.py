from dataclasses import replace

import pytest

from scoring.messages import Message, PlacementError
from tests.support.networks import shipped_level


def test_stars_come_at_the_goal_halfway_and_near_the_best():
    level = shipped_level("poulakis")
    assert level.star_scores == (70, 78, 84)
    assert [level.stars(score) for score in (69.9, 70, 77.9, 78, 83.9, 84, 100)] == [0, 1, 1, 2, 2, 3, 3]
    assert replace(level, goal=85).star_scores == (85, 85.5, 85.5)


def test_installed_sensors_count_towards_the_score_but_not_the_limits():
    level = shipped_level("poulakis")
    fitted = replace(level, installed=("J-07",), budget=6000, costs={"J-31": 4000})
    assert fitted.score(["J-26"]).value == level.score(["J-07", "J-26"]).value > 0
    assert fitted.within_limits(["J-26", "J-27"])
    assert not fitted.within_limits(["J-26", "J-31"])
    assert not level.within_limits(["J-02", "J-03", "J-04", "J-05"])


@pytest.mark.parametrize(
    ("sensors", "cause"),
    [
        (["J140", "J140"], "named twice"),
        (["J345"], "is blocked"),
        (["J184"], "already has an installed sensor"),
        (["T3"], "only junctions take sensors"),
        (["J511"], "not one of this level's sites"),
        (["nowhere"], "no site called nowhere"),
    ],
)
def test_a_forbidden_site_is_explained(sensors, cause):
    level = replace(shipped_level("dma-3"), blocked=frozenset({"J345"}), installed=("J184",))
    with pytest.raises(PlacementError, match=cause):
        level.score(sensors)


def test_a_message_is_translated_before_its_values_go_in():
    message = Message("%(site)s is blocked.", {"site": "100%"})
    assert message.render({"%(site)s is blocked.": "%(site)s ist gesperrt."}.get) == "100% ist gesperrt."
