"""Puts every node and vertex on a flat map."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from scoring.inp.drawing import Drawing
from scoring.inp.errors import listed
from scoring.inp.geography import Point, find_origin, to_metres
from scoring.messages import Message, gettext_noop
from scoring.network import Link, Network, Node

FAR_AWAY = 20  # times the network's own extent


def place(nodes: Sequence[Node], links: Sequence[Link], drawing: Drawing) -> Network:
    """The network of `nodes` and `links`, placed as in `drawing`. Nodes that it lacks are laid out."""
    known = _trusted(
        {i: drawing.coordinates[n.id] for i, n in enumerate(nodes) if n.id in drawing.coordinates}
    )
    # Bends mean nothing on a link whose end has been placed by guess.
    drawn = [link for link in links if link.start in known and link.end in known]
    bends = {link.id: drawing.vertices[link.id] for link in drawn if link.id in drawing.vertices}
    notes = []
    origin = find_origin(list(known.values()), ((known[k.start], known[k.end], k.length) for k in drawn))
    if origin:
        notes.append(Message(gettext_noop("The coordinates are read as longitude and latitude.")))
        known = {node: to_metres(origin, *point) for node, point in known.items()}
        bends = {name: [to_metres(origin, *point) for point in points] for name, points in bends.items()}
    if missing := [node.id for index, node in enumerate(nodes) if index not in known]:
        from scoring.inp.layout import lay_out  # SciPy is slow to import

        notes.append(_layout_note(missing, partial=bool(known)))
        known = dict(enumerate(lay_out(len(nodes), [(k.start, k.end, k.length) for k in links], known)))
    return Network(
        tuple(replace(node, x=known[index][0], y=known[index][1]) for index, node in enumerate(nodes)),
        tuple(replace(link, vertices=tuple(bends[link.id])) if link.id in bends else link for link in links),
        tuple(notes),
        origin=origin,
    )


def _trusted(points: dict[int, Point]) -> dict[int, Point]:
    """Exports write (0, 0), or one point for all, where they know no position."""
    if len(points) > 1 and len(set(points.values())) == 1:
        return {}
    others = {node: point for node, point in points.items() if point != (0, 0)}
    zeros = len(points) - len(others)
    if not zeros or len(others) < 2:
        return points if zeros < 2 else others
    xs, ys = zip(*others.values(), strict=True)
    extent = math.hypot(max(xs) - min(xs), max(ys) - min(ys))
    remote = math.hypot(median(xs), median(ys)) > FAR_AWAY * extent
    return others if remote or zeros > max(2, len(others) / 10) else points


def _layout_note(missing: list[str], *, partial: bool) -> Message:
    if not partial:
        return Message(
            gettext_noop("The file has no usable coordinates, so the map is laid out automatically.")
        )
    template = gettext_noop("Nodes without coordinates are laid out automatically: %(count)s (%(ids)s).")
    return Message(template, {"count": len(missing), "ids": listed(missing)})
