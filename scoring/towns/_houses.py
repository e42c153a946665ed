"""Buildings along the streets that have a pipe."""

from collections import defaultdict

from scoring.scenery import Building, Point
from scoring.towns._portable import Dice, direction, distance, moved, whole_metres
from scoring.towns._streets import ORIGIN, Edge, StreetPlan

PLOT = 31.0  # metres of street for each building
CORNER_CLEARANCE = 32.0
SETBACK = 14.0  # from the middle of the street to the front wall
LEAST_GAP = 26.0  # between two buildings' middles


def junction_id(corner: int) -> str:
    return f"J{corner + 1}"


def build_houses(dice: Dice, plan: StreetPlan, edges: list[Edge]) -> list[Building]:
    """Blocks of flats in the middle of the town, and scattered houses at its edge."""
    radius = max(distance(corner, (ORIGIN, ORIGIN)) for corner in plan.corners)
    buildings: list[Building] = []
    taken = _Plots()
    for a, b in edges:
        if (a, b) in plan.bridges:
            continue
        start, end = plan.corners[a], plan.corners[b]
        way, length = direction(start, end), distance(start, end)
        count = max(1, int((length - 2 * CORNER_CLEARANCE) / PLOT) + 1)
        for plot in range(count):
            along = length / 2 + (plot - (count - 1) / 2) * PLOT
            front = moved(start, way, along)
            centrality = 1 - distance(front, (ORIGIN, ORIGIN)) / radius
            for side in (1, -1):
                is_flats = dice.chance(centrality * centrality)
                half_width = dice.whole(11, 13) if is_flats else dice.whole(7, 10)
                depth = dice.whole(18, 22) if is_flats else dice.whole(12, 16)
                at = whole_metres(moved(front, (-way[1], way[0]), side * (SETBACK + depth / 2)))
                if dice.chance(0.55 + 0.5 * centrality) and taken.claim(at):
                    homes = dice.whole(4, 12) if is_flats else dice.whole(1, 2)
                    junction = junction_id(a if along < length / 2 else b)
                    half = whole_metres(moved((0, 0), way, half_width))
                    buildings.append(Building(at, half, depth, homes, junction))
    return buildings


class _Plots:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Point]] = defaultdict(list)

    def claim(self, at: Point) -> bool:
        column, row = int(at[0] // LEAST_GAP), int(at[1] // LEAST_GAP)
        near = (self._cells[column + east, row + north] for east in (-1, 0, 1) for north in (-1, 0, 1))
        if any(distance(at, other) < LEAST_GAP for cell in near for other in cell):
            return False
        self._cells[column, row].append(at)
        return True
