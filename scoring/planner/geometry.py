"""Where links and sites lie on the map."""

import numpy as np

from scoring.level import Level
from scoring.network import Link, Network

Point = tuple[float, float]


def link_path(network: Network, link: Link) -> list[Point]:
    """The points of `link` on the map of `network`, from its start through its bends to its end."""
    start, end = network.nodes[link.start], network.nodes[link.end]
    return [(start.x, start.y), *link.vertices, (end.x, end.y)]


def site_point(level: Level, site: str) -> Point:
    """Where `site` is on the map of `level`: a junction, or the point halfway along a pipe."""
    network = level.network
    if level.rule.site_element == "node":
        node = network.nodes[network.node_index[site]]
        return node.x, node.y
    path = np.array(link_path(network, network.links[network.link_index[site]]))
    along = np.concatenate([[0], np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum()])
    x, y = (float(np.interp(along[-1] / 2, along, axis)) for axis in path.T)
    return x, y
