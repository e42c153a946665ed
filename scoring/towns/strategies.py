"""Rules of thumb for the next sensor. Each uses only what the map shows to a player."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from scoring.distances import link_graph
from scoring.network import Network
from scoring.rules.base import Element, Floats


class Ways:
    """The shortest way along the pipes from every site to its nearest sensor."""

    def __init__(
        self, network: Network, site_element: Element, target_element: Element, sensors: Sequence[str]
    ) -> None:
        from scipy.sparse.csgraph import dijkstra

        self._network, self._site_element, self._target_element = network, site_element, target_element
        starts = self._vertices(site_element, sensors)
        self._metres, self._previous, _nearest = dijkstra(
            link_graph(network), directed=False, indices=starts, min_only=True, return_predecessors=True
        )

    def lengths(self, sites: Sequence[str]) -> Floats:
        """Of the way from each of these `sites`, in metres."""
        return np.asarray(self._metres[self._vertices(self._site_element, sites)])

    def passed(self, sites: Sequence[str], targets: Sequence[str]) -> Floats:
        """How many of the `targets` lie on the way from each of these `sites`."""
        counts = np.zeros(len(self._metres))
        counts[self._vertices(self._target_element, targets)] = 1
        for vertex in np.argsort(self._metres, kind="stable"):
            if self._previous[vertex] >= 0:
                counts[vertex] += counts[self._previous[vertex]]
        return counts[self._vertices(self._site_element, sites)]

    def _vertices(self, element: Element, ids: Sequence[str]) -> list[int]:
        """As `link_graph` numbers them."""
        if element == "node":
            return [self._network.node_index[each] for each in ids]
        return [len(self._network.nodes) + self._network.link_index[each] for each in ids]


@dataclass(frozen=True)
class MapView:
    """What a player sees before a pick. It holds no signature and no gain."""

    ways: Ways
    choices: Sequence[str]  # the sites that may be picked
    shades: Floats  # the colour of each of those
    missed: Sequence[str]  # the targets that are not covered yet


# Weakest first. Each gives every choice a merit.
STRATEGIES: dict[str, Callable[[MapView], Floats]] = {
    "sensitive": lambda view: view.shades,
    "far": lambda view: view.ways.lengths(view.choices),
    "branch": lambda view: view.ways.passed(view.choices, view.missed),
}


def favourites(view: MapView) -> dict[str, str]:
    """The site that each strategy picks in this `view`."""
    return {name: view.choices[int(np.argmax(merits(view)))] for name, merits in STRATEGIES.items()}
