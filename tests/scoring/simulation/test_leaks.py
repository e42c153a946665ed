import numpy as np
import psutil
import pytest

from scoring.catalog import NETWORKS
from scoring.inp import load_network, read_inp
from scoring.simulation import SimulationError, seconds_into_model, simulate_leaks, steady_state
from tests.support.networks import LOOP, grid, loop

HOUR = 3600
# With a leak in P7, the valves open and close in turn for ever.
RESTLESS = b"""
[JUNCTIONS]
J0 0 0\nJ1 0 1\nJ2 0 5\nJ3 0 1\nJ4 0 1\nJ5 0 0
[RESERVOIRS]
R 60\nT 40
[PIPES]
P0 R J0 500 150 100\nPT T J5 500 100 100\nP2 J1 J2 400 100 100
P3 J3 J2 400 100 100 0 CV\nP6 J0 J3 400 100 100\nP7 J4 J1 400 100 100
[VALVES]
V0 J0 J1 100 PSV 45\nV3 J3 J4 100 PRV 42\nV4 J4 J5 100 PRV 42
[OPTIONS]
Units LPS
"""
# These valves can settle in two ways.
AMBIGUOUS = b"""
[JUNCTIONS]
J0 0 5\nJ1 0 0\nJ2 0 0\nJ3 0 1\nJ4 0 0\nJ5 0 0
[RESERVOIRS]
R 60\nT 40
[PIPES]
P0 R J0 500 150 100\nPT T J5 500 100 100\nP3 J3 J2 400 100 100 0 CV
P4 J3 J4 400 100 100\nP5 J4 J5 400 100 100 0 CV\nP6 J3 J0 400 100 100
[VALVES]
V0 J0 J1 100 PSV 45\nV1 J2 J1 100 PRV 30\nV6 J1 J4 100 PRV 30
[OPTIONS]
Units LPS
"""


def simulate(source, size=5, targets=None, time=0, **options):
    inp = read_inp(source)
    network = load_network(inp, time)
    targets = targets or network.ids(options.get("leaks_at", "link"))
    sites = network.ids("link" if options.get("read") == "flow" else "node")
    return simulate_leaks(inp, network, targets, sites, size, time=time, **options)


def heads(source, time=0):
    return np.array([node.head for node in load_network(source, time).nodes if node.kind == "junction"])


def said(signatures):
    return " ".join(map(str, signatures.notes))


@pytest.mark.filterwarnings("ignore:Changing the headloss formula")
@pytest.mark.parametrize(
    ("name", "size", "every"), [("poulakis", 2, 12), ("c-town", 50, 90), ("net3", 20, 30)]
)
def test_signatures_agree_with_wntrs_simulator(name, size, every, tmp_path, monkeypatch):
    wntr = pytest.importorskip("wntr")
    monkeypatch.chdir(tmp_path)
    path = NETWORKS / f"{name}.inp"
    network = load_network(path)
    pipes, sites = network.ids("link")[3::every], list(network.ids("node"))
    model = wntr.network.WaterNetworkModel(str(path))
    model.options.time.duration = 0
    model.options.hydraulic.accuracy = 1e-6
    model.add_pattern("constant", [1])
    for pipe in pipes:
        wntr.morph.split_pipe(model, pipe, f"half{pipe}", f"leak{pipe}", return_copy=False)

    def solve():
        return wntr.sim.EpanetSimulator(model).run_sim().node["head"].loc[0, sites].to_numpy()

    base, ours = solve(), simulate(path, size).values[:, 3::every]
    for column, pipe in enumerate(pipes):
        demands = model.get_node(f"leak{pipe}").demand_timeseries_list
        demands.append((size / 1000, model.get_pattern("constant")))
        assert ours[:, column] == pytest.approx(base - solve(), abs=3e-4, rel=1e-4)
        demands.pop()
    assert ours.max() > 0.05


@pytest.mark.parametrize(
    "more",
    [
        "",
        "Headloss D-W",
        "[STATUS]\nP3 Closed",
        "[CONTROLS]\nLINK P4 CLOSED AT TIME 0",
        "[TANKS]\nT1 50 5 0 9 10 0\n[PIPES]\nP5 J3 T1 300 100 120",
    ],
)
def test_splitting_the_pipes_changes_no_head(more):
    inp = read_inp(loop("Accuracy 1e-6\n" + more))
    network = load_network(inp)
    with steady_state(inp, network, split=network.ids("link")) as state:
        assert state.base.heads == pytest.approx([node.head for node in network.nodes], abs=1e-4)
        assert state.base.flows == pytest.approx([link.flow for link in network.links], abs=1e-3)


def test_a_leak_is_a_junction_in_the_middle_of_the_pipe():
    halves = "P4 J1 M 300 100 120 4\nP5 M J3 300 100 120 4\n[JUNCTIONS]\nM 9 5"
    by_hand = LOOP.replace("P4 J1 J3 600 100 120 8 Open", halves).encode()
    drops = heads(loop()) - heads(by_hand)[:3]
    assert simulate(loop(), targets=["P4"]).values[:, 0] == pytest.approx(drops, abs=1e-4)


@pytest.mark.parametrize("more", ["", "Demand Multiplier 1.7\nPattern day\n[PATTERNS]\nday 0.4 2"])
@pytest.mark.parametrize("leaks_at", ["link", "node"])
def test_a_leak_draws_its_size_whatever_the_patterns_and_multiplier(more, leaks_at):
    targets = ["P3", "P4"] if leaks_at == "link" else ["J2", "J3"]
    inflow = simulate(loop(more), 3, targets, read="flow", leaks_at=leaks_at).values[0]
    assert inflow == pytest.approx([3, 3], abs=1e-4)


def test_sizes_and_drops_are_metric_in_a_file_with_us_units():
    lines = f"[JUNCTIONS]\nJ1 0 0\n[RESERVOIRS]\nR1 200\n[PIPES]\nP1 R1 J1 {500 / 0.3048} {200 / 25.4} 120"
    drop = simulate(f"{lines}\n[OPTIONS]\nUnits GPM".encode(), 30).values[0, 0]
    assert drop == pytest.approx(10.667 * 250 * 0.03**1.852 / 120**1.852 / 0.2**4.871, rel=1e-3)


def test_an_emitter_adds_to_the_junctions_own_and_is_taken_away_again():
    source = loop("[EMITTERS]\nJ2 0.2")
    drops = simulate(source, 0.5, ["J2", "J3"], leaks_at="node", leak_kind="emitter").values
    assert drops[:, 0] == pytest.approx(heads(source) - heads(loop("[EMITTERS]\nJ2 0.7")), abs=1e-3)
    assert drops[:, 1] == pytest.approx(heads(source) - heads(source + b"J3 0.5"), abs=1e-3)


def test_the_drop_is_rounded_to_the_resolution():
    steps = simulate(loop(), resolution=0.01).values
    assert steps.dtype == np.int32
    assert (steps == np.rint(simulate(loop()).values / 0.01)).all()


def test_a_later_time_has_its_own_demands_tank_levels_and_pumps():
    inp = read_inp(NETWORKS / "net3.inp")
    network = load_network(inp, 6 * HOUR + 900)
    with steady_state(inp, network, 6 * HOUR + 900, network.ids("link")) as state:
        assert state.base.heads == pytest.approx([node.head for node in network.nodes], abs=0.005)
        assert np.abs(state.base.heads - [node.head for node in load_network(inp).nodes]).max() > 5


def test_a_time_of_day_is_read_on_the_models_clock():
    inp = read_inp(loop("[TIMES]\nStart ClockTime 6 am"))
    assert [seconds_into_model(inp, time) / HOUR for time in ("06:00", "03:30", 2.5)] == [0, 21.5, 2.5]


def test_a_leak_switches_no_control():
    control = "[CONTROLS]\nLINK P4 CLOSED IF NODE J3 BELOW 46"
    assert heads(loop())[2] - 8 > 46 > heads(loop())[2] - 8 - simulate(loop()).values[2].max()
    assert simulate(loop(control)).values == pytest.approx(simulate(loop()).values, abs=1e-6)


def test_no_leak_depends_on_the_one_before():
    together = simulate(AMBIGUOUS, 10)
    for column, pipe in enumerate(together.targets):
        assert together.values[:, column] == pytest.approx(
            simulate(AMBIGUOUS, 10, [pipe]).values[:, 0], abs=0.01
        )


def test_a_leak_that_does_not_converge_is_left_out_and_named():
    signatures = simulate(RESTLESS, 10, ["P7", "P6"])
    assert (signatures.targets, signatures.failed) == (("P6",), ("P7",))
    assert "finds no solution: 1 of the leaks (P7)" in said(signatures)
    assert signatures.values == pytest.approx(simulate(RESTLESS, 10, ["P6"]).values, abs=1e-4)


@pytest.mark.parametrize("targets", [["P7"], ["P6", "P7"]])
def test_too_many_leaks_without_a_solution_are_refused(targets, monkeypatch):
    monkeypatch.setattr("scoring.simulation.leaks.FEW_FAILURES", 0)
    with pytest.raises(SimulationError, match=r"too many leaks \(P7"):
        simulate(RESTLESS, 10, targets)


@pytest.mark.parametrize("model", ["DDA", "PDA"])
def test_a_part_behind_a_closed_pipe_has_no_leaks_and_reads_nothing(model):
    part = "[JUNCTIONS]\nK1 9 0\nK2 9 0\n[PIPES]\nGate J3 K1 50 100 120 0 Closed\nQ K1 K2 50 100 120"
    signatures = simulate(loop(f"Demand Model {model}\n{part}"))
    assert signatures.failed == ("Gate", "Q")
    assert not signatures.values[3:].any()
    assert signatures.values[:3] == pytest.approx(simulate(loop()).values, abs=1e-3)
    assert "cannot feed them: 2 of the leaks (Gate, Q)" in said(signatures)
    assert "read nothing: 2 (K1, K2)" in said(signatures)


def test_a_part_with_its_own_source_is_scored_and_one_without_is_dropped():
    own = (
        "[RESERVOIRS]\nR2 40\n[JUNCTIONS]\nK 0 1\nL1 0 1\nL2 0 1\n[PIPES]\nQ R2 K 90 99 99\nS L1 L2 90 99 99"
    )
    signatures = simulate(loop(own), resolution=0.001)
    assert signatures.targets == ("P1", "P2", "P3", "P4", "Q")
    assert (signatures.values[:, 4] > 0).tolist() == [False, False, False, True]


def test_a_leak_larger_than_its_flow_control_valve_allows_is_left_out():
    part = "[JUNCTIONS]\nK1 9 0\nK2 9 1\n[PIPES]\nQ K1 K2 50 100 120\n[VALVES]\nV J3 K1 100 FCV 2"
    assert simulate(loop(part)).failed == ("Q",)


def test_negative_pressure_is_scored_with_a_note():
    signatures = simulate(loop(), 60)
    assert not signatures.failed
    assert "turns negative for 2 of the leaks (P3, P4)" in said(signatures)


def test_pressure_driven_demand_is_honoured_with_a_note():
    signatures = simulate(loop("Demand Model PDA\nRequired Pressure 20"), 60)
    assert signatures.values.max() < 55 < simulate(loop(), 60).values.max()
    assert "draw less than their full size" in said(signatures)


def test_scaled_demands_and_extra_flows_are_undone():
    inp = read_inp(loop())
    with steady_state(inp, load_network(inp)) as state:
        assert state.solve({"J1": 4}).flows[0] == pytest.approx(24)
        assert state.solve({"J1": 1}, np.array([2, 1, 0.5, 9])).flows[0] == pytest.approx(21)
        assert state.solve().flows[0] == pytest.approx(20)


def test_progress_counts_the_leaks():
    shares = []
    simulate(loop(), progress=shares.append)
    assert shares == [0.25, 0.5, 0.75, 1]


def test_solving_again_and_again_takes_no_more_memory():
    inp = read_inp(grid(15))
    with steady_state(inp, load_network(inp)) as state:
        before = psutil.Process().memory_info().rss
        assert all(state.solve() for _ in range(2_000))
        assert psutil.Process().memory_info().rss - before < 3e6
