from datetime import UTC, datetime, timedelta
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import pytest
from django.utils import translation

from game.reports import charts


@pytest.mark.parametrize(("high", "ticks"), [(0, [0, 1]), (3, [0, 1, 2, 3]), (122, [0, 50, 100, 150])])
def test_an_axis_ends_on_a_round_number(high, ticks):
    assert [value for value, _ in charts.number_axis(high, whole=True).ticks] == ticks


@pytest.mark.parametrize("seconds", [0, 900, 86_400, 86_400 * 100, 86_400 * 2000])
def test_a_time_axis_has_a_few_different_ticks(seconds):
    start = datetime(2026, 3, 28, 9, 7, tzinfo=UTC)
    axis = charts.time_axis(start, start + timedelta(seconds=seconds), ZoneInfo("Asia/Kolkata"))
    assert 1 <= len({label for _, label in axis.ticks}) == len(axis.ticks) <= 6
    assert all(axis.low <= value <= axis.high for value, _ in axis.ticks)


def test_marks_stand_at_their_values_in_any_language_and_names_stay_text():
    with translation.override("de"):
        chart = charts.Chart('"<b>', charts.Axis(0, 8), charts.percent_axis())
        chart.line(charts.steps([(1, 25), (4, 60.5)]), "ink-1", "<script>")
        chart.dots([(1, 25)], "ink-1")
        drawn = ElementTree.fromstring(chart.render())
    assert drawn.find("svg").get("aria-label") == '"<b>'
    assert drawn.find("svg/svg/path").get("d") == "M12.50,75.0 50.00,75.0 50.00,39.5"
    assert drawn.find("svg/g/circle").get("cx") == "12.50%"
    assert "".join(drawn.find("ul").itertext()) == "<script>"
