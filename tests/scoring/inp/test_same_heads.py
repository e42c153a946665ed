"""What EPANET opens, opens here with the same heads."""

import pytest

from scoring.inp import load_network, open_project, read_inp

UNITS = ["CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD"]
HOUR = 3600


@pytest.fixture
def model(cases):
    import wntr

    return wntr.network.WaterNetworkModel(str(cases / "everything.inp"))


@pytest.mark.parametrize("units", UNITS)
def test_every_unit_system(model, units, cases, heads, epanet_heads, tmp_path):
    import wntr

    path = tmp_path / "converted.inp"
    wntr.network.write_inpfile(model, str(path), units=units)
    for time in (0, 4 * HOUR):
        assert heads(path, time) == epanet_heads(path.read_bytes(), time)
    for ours, metric in zip(
        load_network(path).links, load_network(cases / "everything.inp").links, strict=True
    ):
        assert (ours.length, ours.diameter, ours.flow) == pytest.approx(
            (metric.length, metric.diameter, metric.flow), abs=0.05
        )


@pytest.mark.parametrize("units", ["LPS", "GPM", "CMS\nDemand Multiplier 0.001"])
@pytest.mark.parametrize("pressure", ["PSI", "KPA", "METERS", "BAR", "FEET"])
def test_pressure_units_with_pressure_driven_demand_and_leakage(edited, heads, epanet_heads, units, pressure):
    options = (
        f"Units {units}\nPressure {pressure}\nSpecific Gravity 1.1\nDemand Model PDA\nRequired Pressure 90"
    )
    data = edited("Units LPS", options, add="[LEAKAGE]\nP2 5 0.01")
    assert heads(data) == epanet_heads(data)


def test_wntr_model_is_a_source(model, cases, heads):
    assert heads(model) == pytest.approx(heads(cases / "everything.inp"), abs=1e-3)


@pytest.mark.parametrize(
    "add",
    [
        "[DEMANDS]\nMULTIPLY 1.5",
        "[PUMPS]\nU1 R1 J3 20 10",
        "[PUMPS]\nU1 R1 J3 30 20 10 5 20",
        "[PUMPS]\nU1 R1 J3 3",
        "[PUMPS]\nU1 R1 J3 POWER 3",
        "[TAGS]\nNODE gone old\nnonsense",
    ],
)
def test_what_only_epanet_2_2_gets_right(edited, heads, epanet_heads, add):
    assert heads(edited(add=add)) == epanet_heads(edited(add=add), version=2.2)


@pytest.mark.parametrize(("units", "kilowatts"), [("LPS", 10), ("GPM", 7.457)])
def test_pump_delivers_its_power(edited, units, kilowatts):
    network = load_network(edited("LPS", units, add="[JUNCTIONS]\nJ4 0 90\n[PUMPS]\nU1 R1 J4 POWER 10"))
    pump = network.links[-1]
    lift = network.nodes[pump.end].head - network.nodes[pump.start].head
    assert 9.81 * pump.flow / 1000 * lift == pytest.approx(kilowatts, rel=2e-3)


@pytest.mark.parametrize(
    "change",
    [
        {"add": "[STATUS]\nP3 P3 Closed"},
        {"add": "[PIPES]\nP9 J1"},
        {"old": "P4 J1 J3 600 100 120 0 Open", "new": "P4 J1 J3"},
        {"old": "J1 10 5", "new": "J1 +1e1 .5E1"},
        {"old": "[TITLE]", "new": "Exported on Monday\n[TITLE]"},
        {"old": "[END]", "new": "[END]\n[PIPES]\nP9 J1 J9"},
        {
            "old": "Units LPS",
            "new": "unit lps please\nQuality Chlorine mg/L\nDemand Factor 1.2\nSegments 100",
        },
        {"old": "Duration 0", "new": "Pattern Start 40", "add": "[PATTERNS]\n1" + " 1 2" * 19 + " 3 4 5"},
        {"old": "J2", "new": "nan"},
        {"old": "J2", "new": "1,5"},
        {"old": "J2", "new": "~1"},
    ],
    ids=str,
)
def test_epanets_own_leniencies(edited, heads, epanet_heads, change):
    assert heads(edited(**change)) == epanet_heads(edited(**change))


def test_curve_used_in_two_ways_keeps_both_meanings(edited, heads, epanet_heads):
    add = (
        "[CURVES]\nC 0 0\nC 100 90\n[VALVES]\nV1 J1 J3 4 GPV C\nV2 J2 J3 2 PCV 20 50 C\n"
        "[TANKS]\nT 40 5 0 20 10 0 C\n[PIPES]\nP9 J3 T 9000 1 100"
    )
    data = edited(add=add, case="no_units")
    assert heads(data) == epanet_heads(data)


def test_time_between_two_steps(cases, edited, heads, epanet_heads):
    finer = edited("Hydraulic Timestep 1:00", "Hydraulic Timestep 0:20", case="everything")
    assert heads(cases / "everything.inp", 1200) == epanet_heads(finer, 1200)


def test_time_units_are_honoured(cases):
    from epanet_plus import EpanetConstants as EN

    with open_project(read_inp(cases / "time_units.inp")) as project:
        assert [project.gettimeparam(p) for p in (EN.EN_DURATION, EN.EN_HYDSTEP)] == [48 * HOUR, HOUR / 2]
