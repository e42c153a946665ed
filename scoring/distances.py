"""Distances in metres along the pipes. Pumps and valves have no length; what is out of reach is infinite."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from scoring.network import Network

ROWS_AT_ONCE = 256  # keeps the working memory small beside the result


def node_distances(
    network: Network, sources: Sequence[int] | None = None, *, limit: float = np.inf
) -> NDArray[np.float64]:
    """A row for each of `sources` (indices of nodes; all by default), a column for each node of `network`.

    Distances beyond `limit` come out infinite, which is quicker.
    """
    nodes = np.arange(len(network.nodes))
    return _distances(network, nodes if sources is None else np.asarray(sources, dtype=int), nodes, limit)


def pipe_distances(
    network: Network,
    links: Sequence[int] | None = None,
    targets: Sequence[int] | None = None,
    *,
    limit: float = np.inf,
) -> NDArray[np.float64]:
    """From the middles of `links` (indices; all by default) to those of `targets` (by default the same).

    Both are in `network`. Distances beyond `limit` come out infinite, which is quicker.
    """
    rows = np.arange(len(network.links)) if links is None else np.asarray(links, dtype=int)
    columns = rows if targets is None else np.asarray(targets, dtype=int)
    return _distances(network, rows + len(network.nodes), columns + len(network.nodes), limit)


def connected_parts(size: int, edges: Iterable[tuple[int, int]]) -> list[int]:
    """For each of `size` nodes, the lowest node that `edges` connect it to."""
    parent = list(range(size))

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for start, end in edges:
        low, high = sorted((root(start), root(end)))
        parent[high] = low
    return [root(node) for node in range(size)]


def link_graph(network: Network) -> Any:
    """`network` as an undirected SciPy `csr_array` of half lengths: the nodes, then each link's middle."""
    from scipy.sparse import csr_array

    size = len(network.nodes) + len(network.links)
    middles = np.repeat(np.arange(len(network.nodes), size, dtype=np.int32), 2)
    ends = np.array([node for link in network.links for node in (link.start, link.end)], dtype=np.int32)
    halves = np.repeat([link.length / 2 for link in network.links], 2)
    return csr_array((halves, (middles, ends)), shape=(size, size))


def _distances(
    network: Network, rows: NDArray[Any], columns: NDArray[Any], limit: float
) -> NDArray[np.float64]:
    from scipy.sparse.csgraph import dijkstra

    graph = link_graph(network)
    result = np.empty((len(rows), len(columns)))
    for first in range(0, len(rows), ROWS_AT_ONCE):
        block = slice(first, first + ROWS_AT_ONCE)
        result[block] = dijkstra(graph, directed=False, indices=rows[block], limit=limit)[:, columns]
    return result
