"""A water network as plain data, in metres and litres a second."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from scoring.messages import Message

NodeKind = Literal["junction", "tank", "reservoir"]
LinkKind = Literal["pipe", "pump", "valve"]


@dataclass(frozen=True)
class Node:
    id: str
    kind: NodeKind
    x: float  # planar, east; longitude and latitude are projected when read
    y: float  # planar, north
    elevation: float
    demand: float  # at the simulated time, without a leak
    head: float
    district: str = ""
    tag: str = ""
    description: str = ""

    @property
    def pressure(self) -> float:
        return self.head - self.elevation


@dataclass(frozen=True)
class Link:
    id: str
    kind: LinkKind
    start: int  # index into Network.nodes
    end: int
    length: float  # 0 for pumps and valves
    diameter: float  # mm; 0 for pumps
    flow: float  # from start to end, at the simulated time, without a leak
    closed: bool = False
    vertices: tuple[tuple[float, float], ...] = ()
    district: str = ""


@dataclass(frozen=True)
class Network:
    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    notes: tuple[Message, ...] = ()
    origin: tuple[float, float] | None = None  # longitude and latitude of (0, 0), if the file had them

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {node.id: index for index, node in enumerate(self.nodes)}

    @cached_property
    def link_index(self) -> dict[str, int]:
        return {link.id: index for index, link in enumerate(self.links)}

    @cached_property
    def districts(self) -> tuple[str, ...]:
        return tuple(sorted({node.district for node in self.nodes} - {""}))

    def ids(self, element: Literal["node", "link"], district: str | None = None) -> tuple[str, ...]:
        """The junctions (`element` is "node") or pipes ("link") of one `district`, or of the whole network."""
        parts: tuple[Node | Link, ...] = self.nodes if element == "node" else self.links
        return tuple(
            part.id
            for part in parts
            if part.kind in ("junction", "pipe") and (not district or part.district == district)
        )
