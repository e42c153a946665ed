"""A town's street plan: corners, the streets between them, a river and parks."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from scoring.scenery import Line, Point
from scoring.towns._portable import Dice, Waves, distance, heading, moved, whole_metres

Edge = tuple[int, int]  # two corners, the lower first
Lattice = tuple[list[Point], list[Edge]]  # in blocks, around (0, 0)

BLOCK = 130.0  # metres
ORIGIN = 10_000.0  # far from anything that could be read as degrees
BANK = 0.3  # blocks by which the streets stand back from the river
RIVER_HALF_WIDTH = 0.2
PARK_RADIUS = 0.62
CORNERS_A_PARK = 45


def edge_between(a: int, b: int) -> Edge:
    return min(a, b), max(a, b)


def _rectangular(reach: int) -> Lattice:
    side = 2 * reach
    corners = [(column - reach + 0.5, row - reach + 0.5) for row in range(side) for column in range(side)]
    across = [(index, index + 1) for index in range(side * side) if (index + 1) % side]
    return corners, across + [(index, index + side) for index in range(side * (side - 1))]


def _concentric(reach: int) -> Lattice:
    """Ring roads around a market place. A ring doubles its corners when they would lie too far apart."""
    corners: list[Point] = []
    edges: list[Edge] = []
    inner: list[int] = []
    for number in range(reach):
        radius = 0.9 + 0.95 * number
        count = len(inner) * (2 if 2 * math.pi * radius > 1.6 * len(inner) else 1) or 6
        ring = list(range(len(corners), len(corners) + count))
        # The twist keeps every corner off the line along which a river runs.
        corners += [moved((0, 0), heading(step / count + 1 / 192), radius) for step in range(count)]
        edges += [edge_between(a, b) for a, b in zip(ring, [*ring[1:], ring[0]], strict=True)]
        edges += [(corner, ring[step * count // len(inner)]) for step, corner in enumerate(inner)]
        inner = ring
    return corners, edges


@dataclass(frozen=True)
class Pattern:
    lattice: Callable[[int], Lattice]
    stretch: float  # how much longer than wide the town is
    bend: float  # of the whole plan, in blocks
    jitter: float  # of each corner, in blocks
    river_chance: float
    street_length: tuple[int, int]  # how many blocks a pipe follows before it ends
    straightness: float  # how much it prefers to go straight on
    open_streets: float  # the share of the streets without a pipe that are built all the same


PATTERNS = {
    "grid": Pattern(_rectangular, 1.15, 0.35, 0.05, 0.4, (3, 8), 1.0, 0.9),
    "old-town": Pattern(_concentric, 1.0, 0.45, 0.13, 0.0, (3, 8), 0.6, 0.85),
    "valley": Pattern(_rectangular, 1.9, 1.1, 0.1, 1.0, (4, 9), 0.8, 0.4),
    "suburb": Pattern(_rectangular, 1.2, 0.9, 0.17, 0.25, (2, 7), 0.25, 0.05),
}


@dataclass(frozen=True)
class StreetPlan:
    corners: list[Point]  # in whole metres, numbered from north to south
    edges: list[Edge]  # where a street can run
    bridges: set[Edge]
    water: list[Line]
    green: list[Line]


def plan_streets(dice: Dice, pattern: Pattern, count: int) -> StreetPlan:
    reach = int(math.sqrt(count * pattern.stretch)) + 3
    points, edges = pattern.lattice(reach)
    has_river = dice.chance(pattern.river_chance)
    bridges: set[Edge] = set()
    if has_river:
        crossings = [(a, b) for a, b in edges if points[a][1] * points[b][1] < 0]
        gap = dice.whole(3, 4)
        middle = len(crossings) // 2 + dice.whole(-1, 0)
        bridges = set(crossings[middle % gap :: gap])
        edges = [edge for edge in edges if edge in bridges or edge not in crossings]
        points = [(x, y + math.copysign(BANK, y)) for x, y in points]

    parks = _choose_parks(dice, points, count, has_river)
    chosen = _grow(dice, pattern, points, [edge for edge in edges if not parks.intersection(edge)], count)
    to_ground = _ground(dice, pattern)
    jitter = pattern.jitter
    placed = {
        corner: to_ground((x + dice.between(-jitter, jitter), y + dice.between(-jitter, jitter)))
        for corner in chosen
        for x, y in [points[corner]]
    }
    # Numbers follow the map, so that an ID tells nothing of how the town has grown.
    order = sorted(chosen, key=lambda corner: (-placed[corner][1], placed[corner][0]))
    number = {corner: index for index, corner in enumerate(order)}
    kept = {(a, b): edge_between(number[a], number[b]) for a, b in edges if a in number and b in number}
    around = neighbours_of(edges)
    in_town = [park for park in sorted(parks) if sum(corner in number for corner in around[park]) >= 2]
    return StreetPlan(
        corners=[placed[corner] for corner in order],
        edges=sorted(kept.values()),
        bridges={edge for old, edge in kept.items() if old in bridges},
        water=[tuple(map(to_ground, _river(dice, 2 * reach)))] if has_river else [],
        green=[tuple(map(to_ground, _lawn(dice, points[park]))) for park in in_town],
    )


def neighbours_of(edges: list[Edge]) -> dict[int, list[int]]:
    neighbours = defaultdict(list)
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    return neighbours


def _choose_parks(dice: Dice, points: list[Point], count: int, has_river: bool) -> set[int]:
    """Corners that become parks. They lie apart, so that the streets still lead around each."""
    within = math.sqrt(count / math.pi) * 0.8
    parks: list[int] = []
    for corner in dice.shuffled(range(len(points))):
        point = points[corner]
        is_free = all(distance(point, points[park]) > 3 for park in parks)
        if is_free and 1.5 < distance(point, (0, 0)) < within and not (has_river and abs(point[1]) < 1):
            parks.append(corner)
    return set(parks[: 1 + count // CORNERS_A_PARK])


def _grow(dice: Dice, pattern: Pattern, points: list[Point], edges: list[Edge], count: int) -> list[int]:
    """From the middle outward, along the streets, with a ragged edge."""
    neighbours, raggedness = neighbours_of(edges), Waves(dice, 1.2 * math.sqrt(count))

    def remoteness(corner: int) -> float:
        x, y = points[corner]
        return distance((x / pattern.stretch, y), (0, 0)) * (1 + 0.4 * raggedness((x, y)))

    first = min(neighbours, key=remoteness)
    waiting, seen = [(0.0, first)], {first}
    chosen: list[int] = []
    while len(chosen) < count:
        chosen.append(heapq.heappop(waiting)[1])
        for corner in neighbours[chosen[-1]]:
            if corner not in seen:
                seen.add(corner)
                heapq.heappush(waiting, (remoteness(corner), corner))
    return chosen


def _ground(dice: Dice, pattern: Pattern) -> Callable[[Point], Point]:
    """From blocks to metres: bent, and turned a little."""
    bend_x, bend_y = Waves(dice, 17), Waves(dice, 17)
    cos, sin = heading(dice.between(-0.13, 0.13))

    def to_ground(point: Point) -> Point:
        x, y = point[0] + pattern.bend * bend_x(point), point[1] + pattern.bend * bend_y(point)
        return whole_metres((ORIGIN + BLOCK * (x * cos - y * sin), ORIGIN + BLOCK * (x * sin + y * cos)))

    return to_ground


def _river(dice: Dice, reach: int) -> list[Point]:
    meander = Waves(dice, 4)
    course = [(step / 2, 0.14 * meander((step / 2, 0))) for step in range(-2 * reach, 2 * reach + 1)]
    return [
        *((x, y + RIVER_HALF_WIDTH) for x, y in course),
        *((x, y - RIVER_HALF_WIDTH) for x, y in reversed(course)),
    ]


def _lawn(dice: Dice, middle: Point) -> list[Point]:
    return [moved(middle, heading(step / 10), PARK_RADIUS * dice.between(0.85, 1.1)) for step in range(10)]
