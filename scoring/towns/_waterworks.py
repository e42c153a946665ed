"""Heights, demands and diameters for a town's pipes, and the EPANET file that has them all."""

import math
from collections import Counter
from collections.abc import Sequence

from scoring.scenery import Building, Point
from scoring.towns._houses import junction_id
from scoring.towns._mains import Mains
from scoring.towns._portable import Dice, Waves, distance, heading, moved, whole_metres
from scoring.towns._streets import StreetPlan, edge_between

MILLILITRES_A_HOME = 20  # a second, in the busiest hour
DIAMETERS = (100, 125, 150, 200, 250, 300, 400, 500, 600)  # mm
TOP_SPEED = 0.8  # m/s
RELIEF = 22.0  # metres from the lowest junction to the highest
HEAD_ABOVE_HIGHEST = 54.0
SOURCE_DISTANCE = 110.0
TANK_LEVEL = 5.0
TANK_DAYS = 3  # of its part's demand, so that a day's simulation never empties it


def write_inp(dice: Dice, name: str, plan: StreetPlan, mains: Mains, buildings: Sequence[Building]) -> str:
    """The first source is a reservoir, the second a tank, and any further one a reservoir again."""
    corners = plan.corners
    elevations = _terrain(dice, corners)
    head = max(elevations) + HEAD_ABOVE_HIGHEST
    homes: Counter[str] = Counter()
    for building in buildings:
        homes[building.junction] += building.homes
    demands = [MILLILITRES_A_HOME * homes[junction_id(corner)] for corner in range(len(corners))]
    carried = list(demands)
    for corner, above in reversed(mains.upstream.items()):
        carried[above] += carried[corner]

    places = {junction_id(corner): at for corner, at in enumerate(corners)}
    # Water flows from a pipe's first end to its second, unless a loop turns it round.
    feeds = {edge_between(*pair): pair for pair in mains.upstream.items()}
    pipes = [
        (junction_id(above), junction_id(below), _diameter(carried[below] if edge in feeds else 0))
        for edge in mains.edges
        for below, above in [feeds.get(edge, edge)]
    ]
    reservoirs: list[str] = []
    tanks: list[str] = []
    for number, inlet in enumerate(mains.inlets):
        if number == 1:
            source = "T1"
            area = TANK_DAYS * 86_400 * sum(demands) / 10**6 / len(mains.inlets) / TANK_LEVEL
            width = math.ceil(math.sqrt(4 * area / math.pi))
            tanks.append(f"{source} {head - TANK_LEVEL:.1f} {TANK_LEVEL:g} 0 {2 * TANK_LEVEL:g} {width} 0")
        else:
            source = f"R{len(reservoirs) + 1}"
            reservoirs.append(f"{source} {head:.1f}")
        places[source] = _clearing_beside(corners[inlet], corners)
        pipes.append((source, junction_id(inlet), _diameter(carried[inlet])))

    sections = {
        "TITLE": [f"{name}, a generated town"],
        "JUNCTIONS": [
            f"{junction_id(corner)} {elevation:.1f} {demand / 1000:.2f}"
            for corner, (elevation, demand) in enumerate(zip(elevations, demands, strict=True))
        ],
        "RESERVOIRS": reservoirs,
        "TANKS": tanks,
        "PIPES": [
            f"P{number} {start} {end} {distance(places[start], places[end]):.0f} {diameter} "
            f"{dice.whole(110, 140)} 0 Open"
            for number, (start, end, diameter) in enumerate(pipes, start=1)
        ],
        "OPTIONS": ["Units LPS", "Headloss H-W"],
        "COORDINATES": [f"{node} {x} {y}" for node, (x, y) in places.items()],
    }
    parts = ("\n".join([f"[{title}]", *lines]) for title, lines in sections.items() if lines)
    return "\n\n".join([*parts, "[END]\n"])


def _clearing_beside(inlet: Point, corners: list[Point]) -> Point:
    others = [corner for corner in corners if corner != inlet]
    spots = (whole_metres(moved(inlet, heading(step / 12), SOURCE_DISTANCE)) for step in range(12))
    return max(spots, key=lambda spot: min(distance(spot, corner) for corner in others))


def _terrain(dice: Dice, corners: list[Point]) -> list[float]:
    hills, base = Waves(dice, 2_200), dice.whole(40, 400)
    heights = [hills(corner) for corner in corners]
    low, span = min(heights), max(heights) - min(heights)
    return [round(base + RELIEF * (height - low) / span, 1) for height in heights]


def _diameter(millilitres_a_second: int) -> int:
    """The smallest that keeps the water below its top speed."""
    fitting = (size for size in DIAMETERS if math.pi / 4 * size * size * TOP_SPEED >= millilitres_a_second)
    return next(fitting, DIAMETERS[-1])
