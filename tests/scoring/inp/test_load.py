import pytest

from scoring.inp import NetworkError, load_network, require_usable_pressure

PUMPED = "[JUNCTIONS]\nA 0\nB 0 1\n[PUMPS]\nU1 J3 A HEAD C\n[CURVES]\nC 5 20\n[PIPES]\nP9 A B 100 100 100\n"


def test_network_holds_the_state_at_the_time(cases):
    early, late = (load_network(cases / "everything.inp", hours * 3600) for hours in (0, 3))
    square = late.nodes[late.node_index["J2"]]
    assert (square.x, square.y, square.tag, square.description) == (500, 0, "Centre", "Market square")
    assert (square.elevation, square.demand) == pytest.approx((12, 5 * 1.5))
    bypass = late.link_index["P7"]
    assert (early.links[bypass].closed, late.links[bypass].closed) == (True, False)
    assert late.links[bypass].vertices == ((700, 100),)
    assert [node.kind for node in late.nodes[-3:]] == ["junction", "reservoir", "tank"]
    assert [link.kind for link in late.links] == ["pipe"] * 7 + ["pump"] + ["valve"] * 3


@pytest.mark.parametrize(
    ("tags", "low", "high"),
    [
        ("", "1", "2"),
        ('NODE J1 "DMA 1"\nNODE J2 "DMA 1"\nNODE R1 Works\nNODE B DMA 2', "DMA 1", "DMA 2"),
        ("NODE J1 East\nNODE J2 West\nNODE B 1", "2", "1"),
        ("NODE J1 Town\nNODE B Town", "Town", "Town (2)"),
    ],
)
def test_pumps_part_districts_and_tags_name_them(edited, tags, low, high):
    network = load_network(edited(add=f"{PUMPED}[TAGS]\n{tags}"))
    assert [node.district for node in network.nodes] == [low, low, low, high, high, low]
    assert [link.district for link in network.links] == [low, low, low, low, "", high]


@pytest.mark.parametrize(
    ("change", "note"),
    [
        ({"old": "J3 8 10", "new": "J3 70 10"}, "negative pressure: 1, down to -15.04 m (J3)"),
        ({"add": "[STATUS]\nP3 Closed\nP4 Closed"}, "cut off by closed links: 1 (J3)"),
        ({"add": "[RESERVOIRS]\nR2 9\n[JUNCTIONS]\nA 0 1\n[PIPES]\nP9 R2 A 9 99 99"}, "2 disconnected parts"),
        ({"add": "[OPTIONS]\nDemand Model PDA"}, "pressure-driven"),
        ({"add": "[OPTIONS]\nTrials 1\nUnbalanced Stop"}, "could not balance"),
    ],
)
def test_notes_on_a_usable_network(edited, notes, change, note):
    assert note in notes(edited(**change), 3600)
    require_usable_pressure(load_network(edited(**change)))


def test_network_without_pressure_opens_but_is_no_level(edited, notes):
    data = edited("R1 60", "R1 5")
    assert "no usable pressure: 3 of its 3" in notes(data)
    with pytest.raises(NetworkError, match="no usable pressure"):
        require_usable_pressure(load_network(data))


def test_rules_survive_a_step_of_seconds(edited, heads):
    data = edited("Hydraulic Timestep 1:00", "Hydraulic Timestep 5 SEC", case="everything")
    assert heads(data, 60)["T1"] > heads(data)["T1"]
