"""The place that a network serves, for drawing. It has the network's coordinates, and no effect on any score."""

from dataclasses import dataclass

Point = tuple[float, float]
Line = tuple[Point, ...]


@dataclass(frozen=True)
class Building:
    at: Point  # its middle
    along: Point  # from there to the middle of a side wall, parallel to its street
    depth: float
    homes: int  # they give the demand
    junction: str  # where its water comes from


@dataclass(frozen=True)
class Scenery:
    streets: tuple[Line, ...]  # with and without a pipe
    buildings: tuple[Building, ...]
    water: tuple[Line, ...]  # outlines
    green: tuple[Line, ...]  # outlines
