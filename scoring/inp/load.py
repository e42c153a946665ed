"""Solves a file once, and keeps the result as plain data."""

from dataclasses import replace
from typing import TYPE_CHECKING

from scoring.inp.districts import assign_districts
from scoring.inp.file import InpFile, read_inp
from scoring.inp.health import UNBALANCED, health_notes, require_finite
from scoring.inp.opening import open_project
from scoring.inp.placing import place
from scoring.inp.source import Source
from scoring.network import Link, LinkKind, Network, Node, NodeKind

if TYPE_CHECKING:
    from scoring.inp.project import Project

# By EPANET's type codes; every later link type is a valve.
NODE_KINDS: tuple[NodeKind, ...] = ("junction", "reservoir", "tank")
LINK_KINDS: dict[int, LinkKind] = {0: "pipe", 1: "pipe", 2: "pump"}


def load_network(inp: InpFile | Source, time: int = 0) -> Network:
    """The network of `inp`, `time` seconds into its simulation, in EPANET's order. Raises NetworkError."""
    inp = read_inp(inp)
    with open_project(inp) as project:
        balanced = project.run_to(int(time)) != UNBALANCED
        nodes, links = _nodes(project), _links(project)
    require_finite(nodes, links)
    network = place(*assign_districts(nodes, links), inp.drawing)
    return replace(network, notes=(*inp.notes, *network.notes, *health_notes(network, balanced=balanced)))


def _nodes(project: "Project") -> list[Node]:
    from epanet_plus import EpanetConstants as EN

    drawing = project.inp.drawing
    elevations, demands, heads = map(project.getnodevalues, (EN.EN_ELEVATION, EN.EN_DEMAND, EN.EN_HEAD))
    return [
        Node(
            name,
            NODE_KINDS[project.getnodetype(index + 1)],
            x=0.0,
            y=0.0,
            elevation=elevations[index],
            demand=demands[index],
            head=heads[index],
            tag=drawing.tags.get(name, ""),
            description=drawing.descriptions[name],
        )
        for index, name in enumerate(project.node_ids())
    ]


def _links(project: "Project") -> list[Link]:
    from epanet_plus import EpanetConstants as EN

    lengths, diameters, flows, statuses = map(
        project.getlinkvalues, (EN.EN_LENGTH, EN.EN_DIAMETER, EN.EN_FLOW, EN.EN_STATUS)
    )
    links = []
    for index, name in enumerate(project.link_ids()):
        kind = LINK_KINDS.get(project.getlinktype(index + 1), "valve")
        start, end = project.getlinknodes(index + 1)
        links.append(
            Link(
                name,
                kind,
                start - 1,
                end - 1,
                length=lengths[index] if kind == "pipe" else 0.0,
                diameter=diameters[index],
                flow=flows[index],
                closed=statuses[index] == EN.EN_CLOSED,
            )
        )
    return links
