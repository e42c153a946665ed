"""Fuzzy DEMATEL: one ranking of the sites serves any number of sensors (Francés-Chust et al. 2020)."""

import numpy as np

from scoring.inp import read_inp
from scoring.level import Level
from scoring.messages import gettext_noop
from scoring.methods.extended_period import fuzzy_sensitivity
from scoring.methods.influence import rank
from scoring.methods.options import MethodError, Options
from scoring.methods.search import Details, Search

NAME = "dematel"
# A large network first gets fewer snapshots, and then an even sample of its sites.
WORK_LIMIT = 4_500_000  # snapshots times leaks times links
LEAST_SNAPSHOTS, MOST_SNAPSHOTS = 6, 24
LEAST_SITES, MOST_SITES = 150, 1_000


def run(search: Search, options: Options) -> Details:
    """Settle `search` on the sites that rank first, by the measure that `options` name."""
    level = search.level
    ranking = known_ranking(level, options) or _simulate_ranking(search, options)
    ranked = [level.site_index[site] for site in dict.fromkeys([*ranking, *level.free_sites])]
    free = set(search.free.tolist())
    search.settle(search.take(site for site in ranked if site in free))
    return {"ranked_by": options.ranked_by, "ranking": ranking}


def known_ranking(level: Level, options: Options) -> list[str]:
    """The ranking that `level` was built with, if it is by the measure in `options`.

    With it, other counts and blocked sites need no EPANET.
    """
    for rival in level.rivals:
        if rival.method == NAME and rival.details.get("ranked_by") == options.ranked_by:
            return list(rival.details["ranking"])
    return []


def _simulate_ranking(search: Search, options: Options) -> list[str]:
    if search.model is None:
        raise MethodError(gettext_noop("The method dematel simulates a day, so it needs the network's file."))
    sites, links = search.level.rule.sites, len(search.level.network.links)
    snapshots = int(np.clip(WORK_LIMIT // (len(sites) * links), LEAST_SNAPSHOTS, MOST_SNAPSHOTS))
    size = min(len(sites), int(np.clip(WORK_LIMIT // (snapshots * links), LEAST_SITES, MOST_SITES)))
    sample = [sites[index] for index in np.linspace(0, len(sites) - 1, size).round().astype(int)]
    mean, deviation = fuzzy_sensitivity(read_inp(search.model), sample, snapshots, search.report)
    return [sample[index] for index in rank(mean, deviation, by_entropy=options.ranked_by == "entropy")]
