"""Each case is base.inp with one habit of real files."""

from pathlib import Path

import pytest

from scoring.build import build_level
from scoring.inp import NetworkError, load_network, read_inp, require_usable_pressure, summarise
from scoring.simulation.state import steady_state

REFERENCE = Path(__file__).resolve().parents[4] / "shared" / "networks"
needs_reference = pytest.mark.skipif(not REFERENCE.is_dir(), reason="../shared is absent")
SAME = 54.963
PLAIN = ["base", "utf8_bom", "utf16", "units_si", "backflow", "leakage_empty", "saved_by_2_3", "demands"]


@pytest.mark.parametrize(
    ("case", "head", "note"),
    [
        *((case, SAME, "") for case in (*PLAIN, "lowercase", "id_31", "id_long", "quoted_id")),
        ("default_pattern", SAME, "pattern daily is not defined"),
        ("cp1252", SAME, "read as cp1252"),
        ("stale_coords", SAME, "are ignored (line 24, 26)"),
        ("tag_empty", SAME, "are ignored"),
        ("no_coords", SAME, "laid out automatically"),
        ("decimal_comma", SAME, "decimal points (line 17)"),
        ("no_units", 18.279, "GPM"),
        ("time_units", 21.466, ""),
        ("dw", 55.424, ""),
        ("dw_zero", 56.674, "perfectly smooth"),
        ("leakage_data", 54.887, ""),
        ("pcv", 56.835, ""),
        ("split", 54.889, ""),
    ],
)
def test_case_opens(cases, case, head, note):
    network = load_network(cases / f"{case}.inp")
    assert network.nodes[2].id.upper() == "J3"
    assert network.nodes[2].head == pytest.approx(head, abs=1e-3)
    assert [note in str(found) for found in network.notes] == ([True] if note else [])
    assert len({(node.x, node.y) for node in network.nodes}) == 4


@pytest.mark.parametrize(
    ("case", "name"),
    [
        ("cp1252", "Église"),
        ("quoted_id", "Main St"),
        ("id_31", "P" + "2" * 30),
        ("id_long", "North_Pump_Station_US.North_Pump_Station_DS.1"),
    ],
)
def test_ids_show_as_typed(cases, case, name):
    network = load_network(cases / f"{case}.inp")
    assert name in network.node_index | network.link_index


@pytest.mark.parametrize("case", ["id_31", "id_long", "quoted_id", "cp1252"])
def test_level_can_be_built_with_awkward_ids(cases, case):
    level = build_level(cases / f"{case}.inp", {"max_sensors": 2, "leak": {"flow": 2}}, search=False)
    assert list(level.rule.sites) == [node.id for node in level.network.nodes[:3]]
    assert level.score(["J1", "J3"]).value > 0


def test_splitting_the_pipes_keeps_the_heads(cases):
    inp = read_inp(cases / "split.inp")
    with steady_state(inp, load_network(inp), split=["P1", "P2", "P3", "P4"]) as state:
        assert state.base.heads[2] == pytest.approx(54.889, abs=1e-3)


def test_lower_case_tag_is_kept(cases):
    assert load_network(cases / "lowercase.inp").nodes[0].tag == "north"


def test_repeated_node_is_refused(cases):
    with pytest.raises(NetworkError, match="Line 7: the ID J3 is already used on line 6"):
        read_inp(cases / "dup_node.inp")


@needs_reference
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("C-Town-432", {"junctions": 388, "pipes": 432}),
        ("Poulakis", {"junctions": 30, "pressure": pytest.approx({"min": 8.0, "max": 48.1}, abs=0.05)}),
        ("Fossolo", {"pressure": pytest.approx({"min": 42.6, "max": 56.3}, abs=0.05)}),
        ("Pescara", {"pressure": pytest.approx({"min": 20.7, "max": 51.8}, abs=0.05)}),
        ("BWSN_1", {"junctions": 126}),
        ("Balerma_BIN", {"junctions": 443}),
    ],
)
def test_published_network_opens(name, expected):
    summary = summarise(load_network(REFERENCE / f"{name}.inp"))
    assert {key: summary[key] for key in expected} == expected


@needs_reference
def test_exnet_warns_of_negative_pressure_but_is_usable():
    network = load_network(REFERENCE / "EXNET.inp")
    require_usable_pressure(network)
    assert summarise(network)["pipes"] == 2465
    assert "negative pressure" in str(network.notes[0])


@needs_reference
def test_unsized_network_is_no_level():
    with pytest.raises(NetworkError, match="no usable pressure"):
        build_level(REFERENCE / "TwoLoop_unsized.inp", {"max_sensors": 2})
