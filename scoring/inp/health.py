"""What a network's solution says about it."""

import math
from collections.abc import Sequence

from scoring.distances import connected_parts
from scoring.inp.errors import NetworkError, listed
from scoring.messages import Message, gettext_noop
from scoring.network import Link, Network, Node

UNBALANCED = 1  # EPANET's warning
NEGATIVE = -0.005  # metres; anything closer to zero is the solver's noise
UNUSABLE = gettext_noop(
    "The network gives no usable pressure: %(count)s of its %(total)s junctions have none. "
    "Check the pipes' diameters, the units, and the heads of tanks and reservoirs."
)


def require_usable_pressure(network: Network) -> None:
    """Raise NetworkError if most junctions of `network` have no pressure: no level can be built on that."""
    if problem := _unusable(network):
        raise NetworkError(problem.template, **problem.params)


def require_finite(nodes: Sequence[Node], links: Sequence[Link]) -> None:
    """Raises NetworkError if any of `nodes` or `links` has a value that is infinite or not a number."""
    broken = [node.id for node in nodes if not math.isfinite(node.pressure + node.demand)]
    broken += [link.id for link in links if not math.isfinite(link.flow + link.length + link.diameter)]
    if broken:
        template = gettext_noop("EPANET finds no finite heads and flows at %(ids)s. Look for extreme values.")
        raise NetworkError(template, ids=listed(broken))


def health_notes(network: Network, *, balanced: bool) -> list[Message]:
    """Warnings about `network`. `balanced` says whether EPANET's solution converged."""
    notes = []
    if not balanced:
        template = gettext_noop(
            "EPANET could not balance the flows, so the heads are not reliable. "
            "Allow more trials under [OPTIONS], or check the valves and pumps."
        )
        notes.append(Message(template))
    systems = len(set(_parts(network, network.links)))
    if systems > 1:
        template = gettext_noop(
            "The network has %(count)s disconnected parts, each with a tank or reservoir."
        )
        notes.append(Message(template, {"count": systems}))
    if cut_off := _cut_off(network):
        template = gettext_noop("Junctions whose demand is cut off by closed links: %(count)s (%(ids)s).")
        notes.append(Message(template, {"count": len(cut_off), "ids": listed(cut_off)}))
    return notes + _pressure_notes(network)


def _parts(network: Network, links: Sequence[Link]) -> list[int]:
    return connected_parts(len(network.nodes), ((link.start, link.end) for link in links))


def _cut_off(network: Network) -> list[str]:
    parts = list(zip(network.nodes, _parts(network, [k for k in network.links if not k.closed]), strict=True))
    supplied = {part for node, part in parts if node.kind != "junction"}
    return [node.id for node, part in parts if part not in supplied and node.demand > 0]


def _pressure_notes(network: Network) -> list[Message]:
    if problem := _unusable(network):
        return [problem]
    negative = sorted(
        (node for node in _junctions(network) if node.pressure < NEGATIVE), key=lambda n: n.pressure
    )
    if not negative:
        return []
    template = gettext_noop("Junctions with negative pressure: %(count)s, down to %(lowest)s m (%(ids)s).")
    lowest = round(negative[0].pressure, 2)
    return [
        Message(template, {"count": len(negative), "lowest": lowest, "ids": listed(n.id for n in negative)})
    ]


def _unusable(network: Network) -> Message | None:
    junctions = _junctions(network)
    dry = sum(node.pressure <= -NEGATIVE for node in junctions)
    return Message(UNUSABLE, {"count": dry, "total": len(junctions)}) if dry * 2 > len(junctions) else None


def _junctions(network: Network) -> list[Node]:
    return [node for node in network.nodes if node.kind == "junction"]
