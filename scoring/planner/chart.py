"""The error of every run against its number of sensors, with the fitted cost curve."""

import math

import numpy as np

from scoring.methods import CostCurve
from scoring.planner.findings import Findings
from scoring.planner.svg import BLUE, FAINT, INK, ORANGE, Picture

WIDTH, HEIGHT = 800, 520
LEFT, RIGHT, TOP, BOTTOM = 80, 770, 70, 450
MOST_TICKS = 15


def draw_cost_curve(plan: Findings, curve: CostCurve) -> str:
    """An SVG chart of the error in `plan` for each number of sensors, with the fitted `curve`."""
    picture = Picture(WIDTH, HEIGHT, f"Cost curve: error = {curve.a:.3f} · N^{0 - curve.b:.3f}")
    first, last = min(plan.best), max(plan.best)

    def at(count: float, error: float) -> tuple[float, float]:
        return LEFT + (RIGHT - LEFT) * (count - first) / (last - first), BOTTOM - (BOTTOM - TOP) * error

    for error in np.linspace(0, 1, 6).tolist():
        picture.line([at(first, error), at(last, error)], stroke=FAINT, stroke_width=0.5)
        picture.add("text", f"{error:.1f}", x=LEFT - 12, y=at(first, error)[1] + 5, text_anchor="end")
    for count in range(first, last + 1, math.ceil((last - first) / MOST_TICKS)):
        picture.add("text", str(count), x=at(count, 0)[0], y=BOTTOM + 24, text_anchor="middle")
    picture.add("text", "sensors, N", x=(LEFT + RIGHT) / 2, y=BOTTOM + 52, text_anchor="middle", fill=INK)
    turned = f"translate(26 {(TOP + BOTTOM) / 2}) rotate(-90)"
    picture.add("text", "error, 1 − score / 100", transform=turned, text_anchor="middle", fill=INK)
    fitted = [at(count, min(curve.error(count), 1)) for count in np.linspace(first, last, 120).tolist()]
    picture.line(fitted, stroke=ORANGE, stroke_width=2.5)
    for run in plan.runs:
        x, y = at(run.count, 1 - run.score / 100)
        picture.add("circle", cx=x, cy=y, r=4, fill=BLUE, fill_opacity=0.7)
    return str(picture)
