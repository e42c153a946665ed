"""Help for whoever makes a level: settings to start from, a goal, and what would make it dull."""

import math
import statistics
from collections.abc import Mapping
from typing import Any

from scoring.level import SCORE_TOLERANCE, Level
from scoring.level_assembly import find_district, fit_to_network
from scoring.levelfile import clean_settings
from scoring.messages import Message, gettext_noop
from scoring.network import Network
from scoring.rules import rule_class

TRIVIAL_RANDOM = 90.0
HOPELESS_BEST = 20.0
NARROW_SPAN = 5.0
FEWEST_SENSORS, MOST_SENSORS = 3, 20
LEAK_SPEED = 0.5  # m/s in a pipe of the median diameter: felt, but not ruinous
LEAK_SIZES = (0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0)
MESHED = 0.15  # loops for each pipe
COARSE_RESOLUTION = 0.01
FEW_PIPES, FAINT_STEPS = 200, 12  # so few are told apart by any sensors, unless their leaks are faint

TRIVIAL = gettext_noop(
    "Too easy: sensors placed at random already score %(random)s. "
    "Allow fewer sensors, or choose a smaller leak or coarser sensors."
)
HOPELESS = gettext_noop(
    "Too hard: the best placement found scores only %(best)s. "
    "Allow more sensors, or choose a larger leak, finer sensors or one district."
)
NARROW = gettext_noop(
    "Skill hardly matters: random placements score %(random)s and the best found %(best)s. "
    "Try another number of sensors."
)
GOAL_TOO_HIGH = gettext_noop("The goal of %(goal)s is above the best score found, %(best)s.")
GOAL_TOO_LOW = gettext_noop("Half of all random placements reach the goal of %(goal)s.")


def proposed_goal(random_score: float, best_score: float, place: float = 0.5) -> float:
    """`place` of the way from random to best, in tenths, and never out of reach."""
    reachable = math.floor(best_score * 10 + SCORE_TOLERANCE) / 10
    return min(round(random_score + place * (best_score - random_score), 1), reachable)


def level_warnings(level: Level) -> tuple[Message, ...]:
    """Why a built level may be no fun. Empty for a good one."""
    random, best = level.random_score, level.best.score
    templates = []
    if random >= TRIVIAL_RANDOM:
        templates.append(TRIVIAL)
    elif best < HOPELESS_BEST:
        templates.append(HOPELESS)
    elif best - random < NARROW_SPAN:
        templates.append(NARROW)
    elif level.goal <= random:
        templates.append(GOAL_TOO_LOW)
    if level.goal > best + SCORE_TOLERANCE:
        templates.append(GOAL_TOO_HIGH)
    figures = {"random": round(random, 1), "best": round(best, 1), "goal": round(level.goal, 1)}
    return tuple(Message(template, figures) for template in templates)


def check_settings(network: Network, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Cleaned settings, or the ScoringError that a build would start with. It takes no simulation."""
    return dict(fit_to_network(network, clean_settings(settings))[0])


def suggest_settings(network: Network, rule: str = "classic", district: str | None = None) -> dict[str, Any]:
    """Complete settings from rules of thumb. `check_settings` says whether the rule takes this size."""
    district = find_district(network, district) if district else None
    settings = clean_settings({"rule": rule, "district": district, "max_sensors": 1})
    sites, targets = rule_class(rule).scope(network, settings)
    pipes = [network.links[network.link_index[pipe]] for pipe in network.ids("link", district)]
    if not pipes:
        return settings
    ends = {node for pipe in pipes for node in (pipe.start, pipe.end)}
    # Loops give each leak a signature of its own, so a meshed network needs fewer and coarser sensors.
    meshed = (len(pipes) - len(ends) + 1) / len(pipes) > MESHED
    sensors = round(math.sqrt(len(targets)) * (0.35 if meshed else 0.55))
    settings["max_sensors"] = max(1, min(max(sensors, FEWEST_SENSORS), MOST_SENSORS, len(sites) // 3))
    leak = settings.get("leak", {})
    if "flow" in leak and rule_class(rule).site_element == "node":
        area = math.pi / 4 * (statistics.median(pipe.diameter for pipe in pipes) / 1000) ** 2
        flow = 1000 * area * LEAK_SPEED
        if "resolution" in leak and meshed:
            leak["resolution"] = COARSE_RESOLUTION
            # Every tank holds the pressure around it, so with several the leaks are faint as they are.
            if len(pipes) < FEW_PIPES and sum(node.kind == "tank" for node in network.nodes) <= 1:
                flow = min(flow, _flow_for_drop(network, FAINT_STEPS * COARSE_RESOLUTION))
        leak["flow"] = min(LEAK_SIZES, key=lambda size: abs(math.log(size / max(flow, LEAK_SIZES[0]))))
    return settings


def _flow_for_drop(network: Network, drop: float) -> float:
    """Head loss grows with the square of the flow, so a leak of 1% of the demand adds about 2% to it."""
    nodes = network.nodes
    demand = sum(max(node.demand, 0) for node in nodes)
    pipes = (link for link in network.links if link.kind == "pipe" and not link.closed)
    friction = sum(abs(pipe.flow * (nodes[pipe.start].head - nodes[pipe.end].head)) for pipe in pipes)
    return drop * demand**2 / (2 * friction) if demand and friction else math.inf
