"""What a file says of its map: coordinates, vertices, tags and descriptions. EPANET needs none of it."""

from dataclasses import dataclass, field

from scoring.inp.errors import listed
from scoring.inp.geography import Point
from scoring.inp.sections import LINK_SECTIONS, MAP_SECTIONS, NODE_SECTIONS, Row, names_in
from scoring.messages import Message, gettext_noop
from scoring.text import parse_number

MAX_LABEL_LENGTH = 255  # as in EPANET
MAX_COORDINATE = 1e12  # some programs write a huge number for "unknown"


@dataclass(frozen=True)
class Drawing:
    """By IDs as typed."""

    coordinates: dict[str, Point] = field(default_factory=dict)
    vertices: dict[str, list[Point]] = field(default_factory=dict)
    tags: dict[str, str] = field(default_factory=dict)  # of nodes
    descriptions: dict[str, str] = field(default_factory=dict)  # of nodes


def read_drawing(rows: list[Row], notes: list[Message]) -> Drawing:
    """What `rows` say about the map. Remarks for the user are appended to `notes`."""
    nodes = {row.words[0]: row.comment[:MAX_LABEL_LENGTH] for row in rows if row.section in NODE_SECTIONS}
    links = names_in(rows, *LINK_SECTIONS)
    drawing = Drawing(descriptions=nodes)
    leftovers = []
    for row in rows:
        if row.section not in MAP_SECTIONS:
            continue
        name = row.words[0]
        if row.section == "COORDINATES" and name in nodes and (point := _point(row)):
            drawing.coordinates[name] = point
        elif row.section == "VERTICES" and name in links and (point := _point(row)):
            drawing.vertices.setdefault(name, []).append(point)
        elif row.section == "TAGS" and row.has(0, "NODE") and row.word(1) in nodes and row.word(2):
            drawing.tags[row.words[1]] = " ".join(row.words[2:])[:MAX_LABEL_LENGTH]
        elif not (row.section == "TAGS" and row.has(0, "LINK") and row.word(1) in links and row.word(2)):
            leftovers.append(row.line)
    if leftovers:
        template = gettext_noop(
            "Coordinates, vertices and tags that are incomplete or belong to nothing in the network "
            "are ignored (line %(lines)s)."
        )
        notes.append(Message(template, {"lines": listed(leftovers)}))
    return drawing


def _point(row: Row) -> Point | None:
    try:
        x, y = parse_number(row.word(1)), parse_number(row.word(2))
    except ValueError:
        return None
    return (x, y) if max(abs(x), abs(y)) < MAX_COORDINATE else None
