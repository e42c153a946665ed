"""Charts as inline SVG, styled by static/css/charts.css.

Everything is placed in per cent, so that a chart fills any width while its text keeps its size. Colours come from
classes, so that one drawing serves both themes and paper.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo

from django.utils.formats import date_format, number_format
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from game.common.templatetags.ui import PERCENT_SIGN

Point = tuple[float, float]

CLOCK_STEPS = [60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)]
DAY_STEPS = [86_400 * days for days in (1, 2, 4, 7, 14, 28, 56, 91, 182, 365, 1_826)]


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: Sequence[tuple[float, str]] = ()
    title: str = ""

    def place(self, value: float) -> float:
        """From 0 to 100 along the axis."""
        return min(100.0, max(0.0, 100 * (value - self.low) / (self.high - self.low or 1)))


def _plain(value: float) -> str:
    return number_format(f"{value:.10g}")


def number_axis(
    high: float,
    title: str = "",
    *,
    label: Callable[[float], str] = _plain,
    most: int = 5,
    whole: bool = False,
) -> Axis:
    """From zero to the first round number that reaches `high`."""
    rough = (high if high > 0 else 1) / most
    unit = 10.0 ** math.floor(math.log10(rough))
    step = max(next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough), whole)
    count = max(1, math.ceil(high / step - 1e-9))
    return Axis(0, count * step, [(index * step, label(index * step)) for index in range(count + 1)], title)


def span_axis(low: float, high: float, title: str, *, snug: bool = False) -> Axis:
    """Whole numbers that need not begin at zero. Unless `snug`, it reaches on to the next round ones."""
    step = number_axis(high - low, whole=True).ticks[1][0]
    ticks = [step * index for index in range(math.floor(low / step), math.ceil(high / step) + 1)]
    low, high = (low, high) if snug else (ticks[0], ticks[-1])
    return Axis(low, high, [(tick, f"{tick:.0f}") for tick in ticks if low <= tick <= high], title)


def percent_axis(title: str = "", high: float = 100) -> Axis:
    return number_axis(high, title, label=lambda value: f"{_plain(value)}{PERCENT_SIGN}", most=6)


def count_axis(last: int, title: str = "") -> Axis:
    """1 to `last`, with room for a column at each."""
    ticks = {
        int(value) for value, _label in number_axis(last, most=10, whole=True).ticks if 0 < value <= last
    }
    return Axis(0.4, last + 0.6, [(tick, str(tick)) for tick in sorted({1, *ticks})], title)


def time_axis(start: datetime, end: datetime, zone: tzinfo) -> Axis:
    """Its values are timestamps."""
    low, high = start.timestamp(), max(end.timestamp(), start.timestamp() + 120)
    step = next((step for step in (*CLOCK_STEPS, *DAY_STEPS) if (high - low) / step <= 5), DAY_STEPS[-1])
    moment = start.astimezone(zone).replace(hour=0, minute=0, second=0, microsecond=0)
    ticks = []
    while moment.timestamp() <= high:
        if moment.timestamp() >= low:
            is_day = step in DAY_STEPS or not (moment.hour or moment.minute)
            pattern = "M Y" if step > DAY_STEPS[6] else "j M" if is_day else "H:i"
            ticks.append((moment.timestamp(), date_format(moment, pattern)))
        moment += timedelta(seconds=step)
    return Axis(low, high, ticks, _("Time (%(zone)s)") % {"zone": zone})


def steps(points: Iterable[Point]) -> list[Point]:
    """Each value holds until the next."""
    stepped: list[Point] = []
    for x, y in points:
        stepped += [(x, stepped[-1][1]), (x, y)] if stepped else [(x, y)]
    return stepped


class Chart:
    """Marks are drawn in the order given. `style` names CSS classes; a `name` puts a mark in the legend."""

    def __init__(self, description: str, x: Axis, y: Axis, size: str = "") -> None:
        self.description, self.x, self.y, self.size = description, x, y, size
        self._marks: list[SafeString] = []
        self._legend: dict[tuple[str, str], str] = {}

    def line(self, points: Sequence[Point], style: str, name: str = "") -> None:
        self._path("line", [points], style, name)

    def lines(self, lines: Iterable[Sequence[Point]], style: str, name: str = "") -> None:
        self._path("line", lines, style, name)

    def level(self, value: float, style: str, name: str) -> None:
        self.line([(self.x.low, value), (self.x.high, value)], style, name)

    def upright(self, value: float, style: str, name: str) -> None:
        self.line([(value, self.y.low), (value, self.y.high)], style)
        self._legend["upright", style] = name

    def band(self, lower: Sequence[Point], upper: Sequence[Point], style: str, name: str = "") -> None:
        self._path("area", [[*lower, *reversed(upper)]], style, name)

    def columns(self, points: Iterable[Point], style: str, name: str = "", width: float = 0.8) -> None:
        half, floor = width / 2, self.y.low
        shapes = ([(x - half, floor), (x - half, y), (x + half, y), (x + half, floor)] for x, y in points)
        self._path("area", shapes, style, name)

    def dots(self, points: Iterable[Point], style: str, name: str = "") -> None:
        places = [(f"{self.x.place(x):.2f}", f"{100 - self.y.place(y):.2f}") for x, y in points]
        if places:
            circles = format_html_join("", '<circle cx="{}%" cy="{}%" r="4.5"/>', places)
            self._add("dot", format_html('<g class="chart-dot {}">{}</g>', style, circles), style, name)

    def _path(self, kind: str, shapes: Iterable[Sequence[Point]], style: str, name: str) -> None:
        path = "".join(
            "M" + " ".join(f"{self.x.place(x):.2f},{100 - self.y.place(y):.1f}" for x, y in shape)
            for shape in shapes
            if shape
        )
        if path:
            mark = '<svg viewBox="0 0 100 100" preserveAspectRatio="none"><path class="chart-{} {}" d="{}"/></svg>'
            self._add(kind, format_html(mark, kind, style, path), style, name)

    def _add(self, kind: str, mark: SafeString, style: str, name: str) -> None:
        self._marks.append(mark)
        if name:
            self._legend[kind, style] = name

    def render(self) -> SafeString:
        grid = format_html_join(
            "",
            '<line class="chart-grid" x2="100%" y1="{0}%" y2="{0}%"/>'
            '<text x="-8" y="{0}%" dy="0.35em" text-anchor="end">{1}</text>',
            ((f"{100 - self.y.place(value):.2f}", label) for value, label in self.y.ticks),
        )
        ticks = format_html_join(
            "",
            '<text x="{}%" y="100%" dy="1.5em" text-anchor="middle">{}</text>',
            ((f"{self.x.place(value):.2f}", label) for value, label in self.x.ticks),
        )
        return format_html(
            '<div class="chart {}"><p class="chart-y" aria-hidden="true">{}</p>'
            '<svg class="chart-plot" role="img" aria-label="{}">{}{}{}</svg>'
            '<p class="chart-x" aria-hidden="true">{}</p>{}</div>',
            *(self.size, self.y.title, self.description, grid, ticks, mark_safe("".join(self._marks))),
            *(self.x.title, legend((*key, name) for key, name in self._legend.items())),
        )


_SWATCHES = {
    "line": '<path class="chart-line {}" d="M0 6H26"/>',
    "upright": '<path class="chart-line {}" d="M13 -3V15"/>',
    "area": '<path class="chart-area {}" d="M3 0H23V12H3"/>',
    "dot": '<circle class="chart-dot {}" cx="13" cy="6" r="4.5"/>',
}


def legend(entries: Iterable[tuple[str, str, str]]) -> SafeString:
    """Each entry is a kind of mark, its style and its name."""
    items = format_html_join(
        "",
        '<li><svg width="26" height="12" aria-hidden="true">{}</svg>{}</li>',
        ((format_html(_SWATCHES[kind], style), name) for kind, style, name in entries),
    )
    return format_html('<ul class="chart-legend">{}</ul>', items) if items else items


def bar(share: float, style: str, marks: Iterable[tuple[float, str]] = ()) -> SafeString:
    """A bar for a table's cell, beside the number that it shows. Shares run from 0 to 1."""
    lines = format_html_join(
        "",
        '<line class="chart-line {1}" x1="{0}%" x2="{0}%" y2="100%"/>',
        ((f"{100 * at:.2f}", mark_style) for at, mark_style in marks),
    )
    return format_html(
        '<svg class="chart-bar" aria-hidden="true">'
        '<rect class="chart-area {}" y="22%" height="56%" rx="3" width="{}%"/>{}</svg>',
        *(style, f"{100 * min(1.0, max(0.0, share)):.2f}", lines),
    )
