"""What a network holds, for `sspgame inspect` and the upload page alike."""

from collections.abc import Callable
from typing import Any

from scoring.messages import Message
from scoring.network import Network


def summarise(network: Network, render: Callable[[Message], str] = str) -> dict[str, Any]:
    """The main figures of `network` as JSON values, in metres and L/s. `render` turns its notes into text."""
    nodes, links = network.nodes, network.links
    junctions = [node for node in nodes if node.kind == "junction"]
    pressures = [node.pressure for node in junctions]
    return {
        "junctions": len(junctions),
        **{f"{kind}s": sum(node.kind == kind for node in nodes) for kind in ("tank", "reservoir")},
        **{f"{kind}s": sum(link.kind == kind for link in links) for kind in ("pipe", "pump", "valve")},
        "length": sum(link.length for link in links),
        "demand": sum(node.demand for node in junctions),
        "pressure": {"min": min(pressures), "max": max(pressures)},
        "districts": sorted({link.district for link in links if link.kind == "pipe"}),
        "heads": {node.id: node.head for node in nodes},
        "notes": [render(note) for note in network.notes],
    }
