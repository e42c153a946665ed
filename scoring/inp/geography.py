"""Longitude and latitude to metres east and north of an origin, and back."""

import math
from collections.abc import Iterable, Sequence
from statistics import median

Point = tuple[float, float]

METRES_PER_DEGREE = 111_195.0
MAX_LATITUDE = 85.0
LENGTH_FACTOR = 4.0  # how far drawn and stated lengths may differ, either way
OPEN_SEA = 1.5  # degrees around (0, 0), where small drawings lie and no town does


def to_metres(origin: Point, longitude: float, latitude: float) -> Point:
    """How far east and north of `origin` the place at `longitude` and `latitude` is.

    The projection is equirectangular: true enough across a town, and exactly reversible.
    """
    east = math.remainder(longitude - origin[0], 360) * math.cos(math.radians(origin[1]))
    return east * METRES_PER_DEGREE, (latitude - origin[1]) * METRES_PER_DEGREE


def to_degrees(origin: Point | None, x: float, y: float) -> Point:
    """The coordinates that the file gave for `x` and `y`. Without an `origin` they were never projected."""
    if origin is None:
        return x, y
    longitude = origin[0] + x / METRES_PER_DEGREE / math.cos(math.radians(origin[1]))
    return round(math.remainder(longitude, 360), 10), round(origin[1] + y / METRES_PER_DEGREE, 10)


def find_origin(points: Sequence[Point], pipes: Iterable[tuple[Point, Point, float]]) -> Point | None:
    """A central point, if reading `points` as degrees gives the `pipes` (ends, metres) about their lengths."""
    if not points or any(abs(x) > 180 or abs(y) > MAX_LATITUDE for x, y in points):
        return None
    origin = sorted(x for x, _ in points)[len(points) // 2], median(y for _, y in points)
    if max(map(abs, origin)) < OPEN_SEA:
        return None
    ratios = [
        math.dist(to_metres(origin, *start), to_metres(origin, *end)) / length
        for start, end, length in pipes
        if start != end and length > 0
    ]
    return origin if ratios and 1 / LENGTH_FACTOR < median(ratios) < LENGTH_FACTOR else None
