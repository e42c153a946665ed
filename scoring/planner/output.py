"""A plan as files."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from scoring.inp.geography import to_degrees
from scoring.planner.chart import draw_cost_curve
from scoring.planner.findings import Findings, Run
from scoring.planner.geometry import Point, link_path, site_point
from scoring.planner.maps import Maps
from scoring.rules.base import Outcome

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

Row = Sequence[str | float]


def write_plan(plan: Findings, folder: Path) -> list[Path]:
    """Write the tables and pictures of `plan` into `folder`, which is made if need be. Returns their paths."""
    folder.mkdir(parents=True, exist_ok=True)
    written = []
    for name, text in _files(plan):
        # Excel reads a CSV file as UTF-8 only if it starts with the mark.
        (folder / name).write_bytes(text.encode("utf-8-sig" if name.endswith(".csv") else "utf-8"))
        written.append(folder / name)
    return written


def _files(plan: Findings) -> Iterator[tuple[str, str]]:
    yield "runs.csv", _table(_runs(plan))
    yield "sensors.csv", _table(_sensors(plan))
    maps, digits = Maps(plan), max(2, len(str(max(plan.best))))
    for count, run in plan.best.items():
        yield f"placement-{count:0{digits}}.geojson", json.dumps(_features(plan, run), ensure_ascii=False)
        yield f"placement-{count:0{digits}}.svg", maps.draw(run)
    if curve := plan.cost_curve:
        rows = [
            (count, run.score, 1 - run.score / 100, curve.error(count), curve.a, curve.b)
            for count, run in plan.best.items()
        ]
        yield (
            "cost-curve.csv",
            _table([("count", "best_score", "best_error", "fitted_error", "a", "b"), *rows]),
        )
        yield "cost-curve.svg", draw_cost_curve(plan, curve)


def _table(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue()


def _cell(value: str | float) -> str | float:
    if not isinstance(value, str):
        return round(value, 6)
    return f"'{value}" if value.lstrip(" ").startswith(FORMULA_STARTS) else value


def _runs(plan: Findings) -> Iterator[Row]:
    parts = list(plan.runs[0].outcome.parts)
    yield "count", "seed", "rule", "method", "score", "error", *parts, "sensors"
    for run in plan.runs:
        values = (run.score, 1 - run.score / 100, *(run.outcome.parts[part] for part in parts))
        # An ID with a space in it is quoted, as in an EPANET file.
        sensors = " ".join(f'"{site}"' if " " in site else site for site in run.sensors)
        yield run.count, run.seed, plan.level.rule.name, run.solution.method, *values, sensors


def _sensors(plan: Findings) -> Iterator[Row]:
    yield "count", "site", "role", "x", "y"
    for count, run in plan.best.items():
        for site, role in _roles(plan, run):
            yield count, site, role, *_position(plan, site_point(plan.level, site))


def _roles(plan: Findings, run: Run) -> list[tuple[str, str]]:
    return [(site, "fixed") for site in plan.level.installed] + [(site, "sensor") for site in run.sensors]


def _position(plan: Findings, point: Point) -> Point:
    return to_degrees(plan.level.network.origin, *point)


def _features(plan: Findings, run: Run) -> dict[str, Any]:
    level, network = plan.level, plan.level.network

    def feature(points: list[Point], **properties: str) -> dict[str, Any]:
        line = [_position(plan, point) for point in points]
        kind, coordinates = ("LineString", line) if len(line) > 1 else ("Point", line[0])
        return {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": coordinates},
            "properties": properties,
        }

    features = [feature([site_point(level, site)], id=site, role=role) for site, role in _roles(plan, run)]
    for target, outcome in zip(level.rule.targets, run.outcome.outcomes.tolist(), strict=True):
        if plan.events_at == "link":
            points = link_path(network, network.links[network.link_index[target]])
        elif plan.events_at is None:
            break
        else:
            node = network.nodes[network.node_index[target]]
            points = [(node.x, node.y)]
        features.append(feature(points, id=target, role="target", outcome=Outcome(outcome).name.lower()))
    return {"type": "FeatureCollection", "score": round(run.score, 6), "features": features}
