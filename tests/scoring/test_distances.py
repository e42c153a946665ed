from math import inf

from scoring.distances import connected_parts, node_distances, pipe_distances
from scoring.network import Link, Network, Node

# Two parallel pipes, a pump, one more pipe, and a node on its own.
LINKS = [("pipe", 0, 1, 100), ("pipe", 1, 0, 40), ("pump", 1, 2, 0), ("pipe", 2, 3, 10)]
NETWORK = Network(
    tuple(Node(str(n), "junction", 0, 0, 0, 0, 0) for n in range(5)),
    tuple(Link(str(n), *link, diameter=100, flow=0) for n, link in enumerate(LINKS)),
)


def test_nodes_take_the_shorter_of_parallel_pipes_and_cross_pumps():
    assert node_distances(NETWORK, [0]).tolist() == [[0, 40, 40, 50, inf]]
    assert (node_distances(NETWORK) == node_distances(NETWORK).T).all()


def test_pipes_are_measured_between_their_middles():
    assert pipe_distances(NETWORK, [0, 1, 3]).tolist() == [[0, 70, 55], [70, 0, 25], [55, 25, 0]]
    assert pipe_distances(NETWORK, [3], [0, 1], limit=30).tolist() == [[inf, 25]]


def test_connected_parts():
    assert connected_parts(5, [(4, 3), (3, 1)]) == [0, 1, 2, 1, 1]
