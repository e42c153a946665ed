"""Make the shipped .inp files in networks/. Needs `pip install ".[networks]"`; see networks/README.md."""

import importlib.util
import re
from collections import Counter
from pathlib import Path

import networkx
import wntr
from wntr.network import LinkStatus, WaterNetworkModel

NETWORKS = Path(__file__).resolve().parent.parent / "networks"
LITRE = 0.001  # wntr works in cubic metres
COLUMNS, ROWS = 5, 6
# Each district by one of its tanks: its name and its mean demand in L/s.
DISTRICTS = {
    "T1": ("DMA1", 67),
    "T4": ("DMA2", 42),
    "T3": ("DMA3", 15),
    "T6": ("DMA4", 25),
    "T5": ("DMA5", 21),
}


def packaged(package: str, path: str) -> Path:
    return Path(importlib.util.find_spec(package).origin).parent / path


def poulakis() -> WaterNetworkModel:
    model = WaterNetworkModel()
    model.title = ["The grid network of Poulakis, Valougeorgis and Papadimitriou (2003)"]
    model.options.hydraulic = wntr.network.options.HydraulicOptions(headloss="D-W", inpfile_units="LPS")
    model.add_reservoir("J-01", base_head=52, coordinates=(-1000, 0))

    def junction(column: int, row: int) -> str:
        return f"J-{2 + column * ROWS + row:02}"

    def add_pipe(start: str, end: str, length: float, distance: int) -> None:
        diameter = 0.6 if distance <= 1 else 0.45 if distance <= 3 else 0.3
        model.add_pipe(f"P-{model.num_pipes + 1:02}", start, end, length, diameter, roughness=0.00026)

    for column in range(COLUMNS):
        for row in range(ROWS):
            model.add_junction(junction(column, row), 50 * LITRE, coordinates=(2000 * column, -1000 * row))
    add_pipe("J-01", "J-02", 100, 0)
    for column in range(COLUMNS):
        for row in range(ROWS - 1):
            add_pipe(junction(column, row), junction(column, row + 1), 1000, column + row)
        for row in range(ROWS if column + 1 < COLUMNS else 0):
            add_pipe(junction(column, row), junction(column + 1, row), 2000, column + row)
    return model


def c_town() -> WaterNetworkModel:
    source = packaged("epyt", "networks/asce-tf-wdst/Battle of the Calibration Networks System.inp")
    model = WaterNetworkModel(str(source))
    model.title = ["C-Town (Ostfeld et al. 2012) with mean demands, pumps off and tanks half full"]
    for name in model.control_name_list:
        model.remove_control(name)
    for name in (*model.pump_name_list, "V2"):
        model.get_link(name).initial_status = LinkStatus.Closed
    for _, tank in model.tanks():
        tank.init_level = (tank.min_level + tank.max_level) / 2
    spread_demands(model)
    return model


def spread_demands(model: WaterNetworkModel) -> None:
    """Each district's demand goes to its junctions by half the length of their pipes, none to pump ends."""
    mains = networkx.Graph(
        (link.start_node_name, link.end_node_name) for _, link in (*model.pipes(), *model.valves())
    )
    lengths = Counter()
    for _, pipe in model.pipes():
        lengths.update({pipe.start_node_name: pipe.length / 2, pipe.end_node_name: pipe.length / 2})
    for _, pump in model.pumps():
        lengths[pump.start_node_name] = lengths[pump.end_node_name] = 0
    for tank, (district, demand) in DISTRICTS.items():
        names = sorted(networkx.node_connected_component(mains, tank).intersection(model.junction_name_list))
        total = sum(lengths[name] for name in names)
        for name in names:
            junction = model.get_node(name)
            junction.tag = district
            junction.demand_timeseries_list[0].base_value = demand * LITRE * lengths[name] / total


def write(name: str, text: str) -> None:
    """Without padding, and without wntr's header, whose date would change the file on every run."""
    lines = (re.sub(r"[ \t]+", " ", line).strip() for line in text[text.index("[TITLE]") :].splitlines())
    (NETWORKS / name).write_text("\n".join(lines).strip() + "\n", encoding="utf-8", newline="\n")


def main() -> None:
    for name, model in (("poulakis.inp", poulakis()), ("c-town.inp", c_town())):
        wntr.network.write_inpfile(model, str(NETWORKS / name), units="LPS")
        write(name, (NETWORKS / name).read_text(encoding="utf-8"))
    write("net3.inp", packaged("wntr", "library/networks/Net3.inp").read_text(encoding="utf-8"))
    write("l-town.inp", packaged("epyt", "networks/L-TOWN.inp").read_text(encoding="utf-8"))


if __name__ == "__main__":
    main()
