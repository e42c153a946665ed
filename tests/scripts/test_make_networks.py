import runpy
from collections import Counter

import pytest

from scoring.catalog import NETWORKS
from scoring.inp import load_network
from tests.support.networks import ROOT, shared_file


@pytest.fixture(scope="module")
def script():
    pytest.importorskip("wntr")
    return runpy.run_path(str(ROOT / "scripts" / "make_networks.py"))


def hydraulics(network):
    """Everything but the drawing."""
    ends = [(link.id, network.nodes[link.start].id, network.nodes[link.end].id) for link in network.links]
    values = [value for node in network.nodes for value in (node.elevation, node.demand, node.head)]
    values += [value for link in network.links for value in (link.length, link.diameter, link.flow)]
    return ends, values


def assert_same(first, second):
    (ends, values), (other_ends, other_values) = hydraulics(first), hydraulics(second)
    assert ends == other_ends
    assert values == pytest.approx(other_values, abs=1e-3)


def test_poulakis_equals_the_reference_file(script):
    assert_same(load_network(script["poulakis"]()), load_network(shared_file("networks/Poulakis.inp")))


def test_the_shipped_poulakis_is_the_generated_one(script):
    network = load_network(NETWORKS / "poulakis.inp")
    assert_same(network, load_network(script["poulakis"]()))
    pressures = [node.pressure for node in network.nodes if node.kind == "junction"]
    assert (min(pressures), max(pressures)) == pytest.approx((8.0, 48.1), abs=0.05)


def test_c_town_has_the_papers_state_and_each_districts_demand():
    network = load_network(NETWORKS / "c-town.inp")
    demands = Counter()
    for node in network.nodes:
        if node.kind == "junction" and node.demand:
            demands[node.district] += node.demand
    assert demands == pytest.approx({"DMA1": 67, "DMA2": 42, "DMA3": 15, "DMA4": 25, "DMA5": 21}, abs=1e-3)
    pumps = [link for link in network.links if link.kind == "pump"]
    assert [pump.closed for pump in pumps] == [True] * 11
    assert not any(network.nodes[end].demand for pump in pumps for end in (pump.start, pump.end))
    assert network.links[network.link_index["V2"]].closed
    assert network.nodes[network.node_index["T1"]].pressure == pytest.approx(3.25)
