"""C-Town's leak signatures: one open EPANET project beside one run of wntr's EpanetSimulator a leak."""

import contextlib
import tempfile
import time

import numpy as np
import wntr

from scoring.catalog import NETWORKS
from scoring.inp import load_network, read_inp
from scoring.simulation import simulate_leaks

PATH = NETWORKS / "c-town.inp"
FLOW = 50  # L/s
BASELINE_EVERY = 10  # the baseline takes every tenth pipe, which keeps the run short


def by_epanet_simulator(pipes: tuple[str, ...], sites: tuple[str, ...]) -> tuple[np.ndarray, float]:
    """The drops, and the seconds a leak. Reading the file and splitting the pipes are not counted."""
    model = wntr.network.WaterNetworkModel(str(PATH))
    model.options.hydraulic.accuracy = 1e-6
    for pipe in pipes:
        wntr.morph.split_pipe(model, pipe, f"half-{pipe}", f"leak-{pipe}", return_copy=False)

    def heads() -> np.ndarray:
        return wntr.sim.EpanetSimulator(model).run_sim().node["head"].loc[0, list(sites)].to_numpy()

    base, drops = heads(), []
    started = time.perf_counter()
    for pipe in pipes:
        demand = model.get_node(f"leak-{pipe}").demand_timeseries_list[0]
        demand.base_value = FLOW / 1000
        drops.append(base - heads())
        demand.base_value = 0
    return np.transpose(drops), (time.perf_counter() - started) / len(pipes)


def main() -> None:
    started = time.perf_counter()
    inp = read_inp(PATH)
    network = load_network(inp)
    pipes, sites = network.ids("link"), network.ids("node")
    signatures = simulate_leaks(inp, network, pipes, sites, FLOW)
    total = time.perf_counter() - started
    ours = total / len(pipes)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        drops, theirs = by_epanet_simulator(pipes[::BASELINE_EVERY], sites)
    difference = np.abs(drops - signatures.values[:, ::BASELINE_EVERY])
    print(f"C-Town, {len(pipes)} leaks of {FLOW} L/s")
    print(f"  one open project  {1000 * ours:.2f} ms a leak, {total:.2f} s with reading the file")
    print(
        f"  EpanetSimulator   {1000 * theirs:.2f} ms a leak over {drops.shape[1]} leaks, "
        f"{theirs / ours:.0f} times as long (aim: 30 or more)"
    )
    print(f"  99% of the drops agree within {1000 * np.quantile(difference, 0.99):.2f} mm")


if __name__ == "__main__":
    main()
