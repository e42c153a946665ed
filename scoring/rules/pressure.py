"""What the rules with pressure sensors and leaking pipes share."""

import math
import statistics
from collections.abc import Mapping, Sequence
from typing import Any

from scoring.network import Link, Network
from scoring.rules.base import Event, Hidden, LevelRule

LEAK_SPEED = 0.5  # m/s in a pipe of the median diameter: felt, but not ruinous
LEAK_SIZES = (0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0)
COARSE_RESOLUTION = 0.01
# In a meshed network of fewer pipes, any sensors tell the leaks apart. So leaks get only this many steps of drop.
FEW_PIPES, FAINT_STEPS = 200, 12


class PressureLeak(Event):
    def is_plausible(self, network: Network) -> bool:
        """The model forces the whole leak through the thinnest pipe, with drops that no gauge could read."""
        drop = self.rule.explain([], self.targets[0]).effect.max()
        return bool(drop <= max(node.pressure for node in network.nodes))


class PressureRule(LevelRule):
    def event(self, sensors: list[int], hidden: Hidden) -> Event:
        return PressureLeak(self, sensors, hidden)

    @classmethod
    def suggested_options(
        cls, network: Network, pipes: Sequence[Link], is_meshed: bool
    ) -> Mapping[str, Mapping[str, Any]]:
        keys = {option.key for option in cls.options}
        if "leak.flow" not in keys:
            return {}
        area = math.pi / 4 * (statistics.median(pipe.diameter for pipe in pipes) / 1000) ** 2
        flow = 1000 * area * LEAK_SPEED
        leak = {}
        if "leak.resolution" in keys and is_meshed:
            leak["resolution"] = COARSE_RESOLUTION
            # Every tank holds the pressure around it, so with several the leaks are faint as they are.
            if len(pipes) < FEW_PIPES and sum(node.kind == "tank" for node in network.nodes) <= 1:
                flow = min(flow, _flow_for_drop(network, FAINT_STEPS * COARSE_RESOLUTION))
        leak["flow"] = min(LEAK_SIZES, key=lambda size: abs(math.log(size / max(flow, LEAK_SIZES[0]))))
        return {"leak": leak}


def _flow_for_drop(network: Network, drop: float) -> float:
    """Head loss grows with the square of the flow, so a leak of 1% of the demand adds about 2% to it."""
    nodes = network.nodes
    demand = sum(max(node.demand, 0) for node in nodes)
    pipes = (link for link in network.links if link.kind == "pipe" and not link.closed)
    friction = sum(abs(pipe.flow * (nodes[pipe.start].head - nodes[pipe.end].head)) for pipe in pipes)
    return drop * demand**2 / (2 * friction) if demand and friction else math.inf
