import math

import numpy as np
import pytest
from scipy.spatial import KDTree

from scoring.inp import load_network
from scoring.inp.geography import to_degrees
from scoring.inp.layout import lay_out

MAP = "R1 10 10\nJ1 110 10\nJ2 210 10\nJ3 210 110"


def points(network):
    return {node.id: (node.x, node.y) for node in network.nodes}


def grid(side):
    across = [(n, n + 1, 100.0) for n in range(side * side) if (n + 1) % side]
    return across + [(n, n + side, 100.0) for n in range(side * (side - 1))]


@pytest.mark.parametrize(("longitude", "latitude"), [(15.44, 47.07), (-70.6, -33.4), (179.992, -16.8)])
def test_degrees_are_projected_and_come_back(edited, longitude, latitude):
    def degrees(east, north):
        east /= 111_195 * math.cos(math.radians(latitude))
        return round(math.remainder(longitude + east, 360), 7), round(latitude + north / 111_195, 7)

    typed = {"R1": degrees(0, 0), "J1": degrees(500, 0), "J2": degrees(900, 0), "J3": degrees(900, 400)}
    bend = degrees(500, 400)
    rows = "\n".join(f"{name} {x} {y}" for name, (x, y) in typed.items())
    network = load_network(edited(MAP, rows, add=f"[VERTICES]\nP4 {bend[0]} {bend[1]}"))
    flat = points(network)
    assert math.dist(flat["J1"], flat["J3"]) == pytest.approx(400 * math.sqrt(2), abs=0.5)
    assert "longitude and latitude" in str(network.notes[0])
    assert {name: to_degrees(network.origin, *point) for name, point in flat.items()} == typed
    assert to_degrees(network.origin, *network.links[3].vertices[0]) == bend


def test_small_drawing_is_not_taken_for_degrees(edited):
    network = load_network(edited(MAP, "R1 0 0\nJ1 20 10\nJ2 30 10\nJ3 30 20"))
    assert points(network) == {"R1": (0, 0), "J1": (20, 10), "J2": (30, 10), "J3": (30, 20)}
    assert not network.notes


@pytest.mark.parametrize("unknown", ["", "J2 0 0", "J2 ? ?", "J2 -1e20 -1e20"])
def test_node_without_a_position_goes_near_its_neighbours(edited, unknown):
    rows = f"R1 500000 5000000\nJ1 500500 5000000\nJ3 500900 5000400\n{unknown}"
    network = load_network(edited(MAP, rows))
    assert points(network)["J1"] == (500500, 5000000)
    assert 100 < math.dist(points(network)["J2"], points(network)["J1"]) < 800
    assert "automatically: 1 (J2)" in str(network.notes[-1])


def test_one_point_for_all_is_no_map(edited):
    assert len(set(points(load_network(edited(MAP, "R1 0 0\nJ1 0 0\nJ2 0 0\nJ3 0 0"))).values())) == 4


def test_grid_of_ten_thousand_looks_like_a_grid():
    links = grid(100)
    drawn = np.array(lay_out(10_000, links, {}))
    lengths = [math.dist(drawn[start], drawn[end]) for start, end, _ in links]
    assert 60 < min(lengths) <= max(lengths) < 200
    assert KDTree(drawn).query(drawn, k=2)[0][:, 1].min() > 50


@pytest.mark.parametrize(
    "links",
    [[(0, 1, 0.0)], [(0, n, 50.0) for n in range(1, 200)], [(0, 1, 1e-9), (1, 0, 5.0), (2, 3, 1e9)], grid(4)],
    ids=["pump", "star", "parts", "grid"],
)
@pytest.mark.parametrize("known", [{}, {0: (7.0, 7.0)}])
def test_layout_is_repeatable_and_keeps_nodes_apart(links, known):
    size = max(max(start, end) for start, end, _ in links) + 1
    drawn = lay_out(size, links, known)
    assert np.isfinite(drawn).all()
    assert len(set(drawn)) == size
    assert drawn == lay_out(size, links, known)
    assert all(drawn[node] == point for node, point in known.items())
