"""What a solved network's pressures say about it."""

from scoring.inp.errors import NetworkError, listed
from scoring.messages import Message, gettext_noop
from scoring.network import Network, Node

NEGATIVE = -0.005  # metres; anything closer to zero is the solver's noise
UNUSABLE = gettext_noop(
    "The network gives no usable pressure: %(count)s of its %(total)s junctions have none. "
    "Check the pipes' diameters, the units, and the heads of tanks and reservoirs."
)


def require_usable_pressure(network: Network) -> None:
    """Raise NetworkError if most junctions have no pressure: no level can be built on that."""
    if problem := _unusable(network):
        raise NetworkError(problem.template, **problem.params)


def pressure_notes(network: Network) -> list[Message]:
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
