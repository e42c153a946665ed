"""The village on the science page. The browser solves its hydraulics."""

from typing import Any

# Place in the drawing, and demand in L/s.
JUNCTIONS = {
    "A": (95, 60, 2),
    "B": (205, 60, 3),
    "C": (315, 60, 2),
    "D": (95, 165, 3),
    "E": (205, 165, 2),
    "F": (315, 165, 3),
    "G": (260, 250, 1),
}
TOWER = {"id": "T", "at": (25, 112), "head": 50}
# Start, end, length in m and diameter in mm.
PIPES = [
    ("T", "A", 500, 200),
    ("A", "B", 400, 150),
    ("B", "C", 400, 125),
    ("A", "D", 350, 150),
    ("B", "E", 350, 100),
    ("C", "F", 350, 100),
    ("D", "E", 400, 125),
    ("E", "F", 400, 100),
    ("F", "G", 300, 100),
]
ROUGHNESS = 110  # Hazen-Williams
RESOLUTION = 0.01  # m


def village() -> dict[str, Any]:
    return {
        "tower": TOWER,
        "junctions": [
            {"id": id_, "at": (x, y), "demand": demand} for id_, (x, y, demand) in JUNCTIONS.items()
        ],
        "pipes": [dict(zip(("from", "to", "length", "diameter"), pipe, strict=True)) for pipe in PIPES],
        "roughness": ROUGHNESS,
        "resolution": RESOLUTION,
    }
