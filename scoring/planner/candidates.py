"""Where sensors may go (Arbesser-Rastburg 2019, 4.2.2.5)."""

import math
from collections.abc import Mapping
from typing import Any

from scoring.inp import open_project
from scoring.inp.errors import listed
from scoring.planner.errors import PlanError
from scoring.rules import rule_class
from scoring.rules.base import Study

DEMAND_TOLERANCE = 1e-4  # relative; files hold few digits, and other units are converted


def candidate_sites(study: Study, filters: Mapping[str, Any]) -> set[str]:
    """The sites of `study` that meet at least one of `filters`. Without a filter, all of them."""
    filters = {name: value for name, value in filters.items() if value != ()}
    if not filters:
        return set(study.sites)
    chosen = set(filters.pop("id", ()))
    if unknown := sorted(chosen.difference(study.sites)):
        raise PlanError(f"PositionFiltering.id names places that take no sensor: {listed(unknown)}.")
    if filters and rule_class(study.settings["rule"]).site_element == "link":
        raise PlanError("This rule puts its meters on pipes, which PositionFiltering can choose by id only.")
    for name, wanted in filters.items():
        chosen |= _by_demand(study, wanted) if name == "demand" else _by_text(study, name, wanted)
    if not chosen:
        raise PlanError(f"No junction matches PositionFiltering ({', '.join(filters)}).")
    return chosen


def _by_text(study: Study, attribute: str, wanted: tuple[str, ...]) -> set[str]:
    texts = {text.casefold() for text in wanted}
    found = {node.id for node in study.network.nodes if getattr(node, attribute).strip().casefold() in texts}
    return found.intersection(study.sites)


def _by_demand(study: Study, wanted: float) -> set[str]:
    """The base demand, as the file and EPANET's editor show it, in L/s."""
    from epanet_plus import EpanetConstants as EN

    with open_project(study.inp) as project:
        demands = {site: project.getnodevalue(project.node(site), EN.EN_BASEDEMAND) for site in study.sites}
    return {
        site for site, demand in demands.items() if math.isclose(demand, wanted, rel_tol=DEMAND_TOLERANCE)
    }
