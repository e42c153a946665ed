"""Sensors as far from the supply as possible (de Schaetzen et al. 2000; Arbesser-Rastburg 2019, 2.1.1)."""

from collections import deque

from scoring.distances import link_graph
from scoring.methods.options import Options
from scoring.methods.search import DECIMALS, Search


def run_first(search: Search, options: Options) -> None:
    """Settle `search` by the variant in which a sensor becomes a source itself. No `options` apply."""
    _place(search, whole_path=False)


def run_second(search: Search, options: Options) -> None:
    """Settle `search` by the variant in which the path from the supply to a sensor shrinks to nothing.

    No `options` apply.
    """
    _place(search, whole_path=True)


def _place(search: Search, whole_path: bool) -> None:
    from scipy.sparse.csgraph import dijkstra

    network = search.level.network
    graph = link_graph(network)
    # Searching from all sources at once equals one super source joined to each by a link of no length.
    sources = {index for index, node in enumerate(network.nodes) if node.kind != "junction"}
    installed = deque(search.installed)
    placement: list[int] = []
    while len(placement) < search.count and len(sites := search.affordable(placement)):
        distances, previous, _ = dijkstra(
            graph, directed=False, indices=sorted(sources), min_only=True, return_predecessors=True
        )
        if installed:
            site = installed.popleft()
        else:
            site = int(sites[distances[search.site_nodes[sites]].round(DECIMALS).argmax()])
            placement.append(site)
        node = int(search.site_nodes[site])
        sources.add(node)
        while whole_path and (node := int(previous[node])) >= 0:
            sources.add(node)
        search.report(len(placement) / search.count)
    search.settle(placement)
