"""A large network: wntr's Net6 from the upload to a scored move, and how scoring grows with the pipes."""

import importlib.util
import time
import timeit
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil

from scoring.build import build_level
from scoring.bundle import read_bundle, write_bundle
from scoring.level import Level
from scoring.rules.classic import Classic
from scoring.sandbox import inspect_network

NET6 = Path(importlib.util.find_spec("wntr").origin).parent / "library" / "networks" / "Net6.inp"
SENSORS = 30
SETTINGS = {"max_sensors": SENSORS, "leak": {"flow": 10}}


def move_milliseconds(level: Level) -> float:
    rng = np.random.default_rng(0)
    placements = [rng.choice(level.rule.sites, SENSORS, replace=False).tolist() for _ in range(50)]
    seconds = min(timeit.repeat(lambda: [level.score(sensors) for sensors in placements], number=1, repeat=5))
    return 1000 * seconds / len(placements)


def with_every(level: Level, step: int) -> Level:
    data = level.rule.data
    arrays = {"expected": np.ascontiguousarray(data.arrays["expected"][:, ::step])}
    return replace(level, rule=Classic(replace(data, targets=data.targets[::step], arrays=arrays)))


def main() -> None:
    started = time.perf_counter()
    network = inspect_network(NET6.read_bytes())
    print(f"Net6, {len(network.ids('link'))} pipes, {len(network.ids('node'))} junctions")
    print(f"  read and solved in the sandbox  {time.perf_counter() - started:.2f} s (aim: a map in 2 s)")

    process, memory = psutil.Process(), []
    started, used = time.perf_counter(), time.process_time()
    level = build_level(
        NET6, SETTINGS, progress=lambda _: memory.append(process.memory_info().rss), search=False
    )
    print(
        f"  signatures  {time.perf_counter() - started:.1f} s ({time.process_time() - used:.1f} s of CPU), "
        f"{max(memory) / 1e6:.0f} MB (aim: under 30 s and 1,000 MB)"
    )

    bundle = write_bundle(level)
    started = time.perf_counter()
    level = read_bundle(bundle)
    print(f"  bundle  {len(bundle) / 1e6:.1f} MB, read in {time.perf_counter() - started:.2f} s")

    print(f"  a move with {SENSORS} sensors (aim: under 3 ms, and linear in the pipes)")
    for step in (8, 4, 2, 1):
        part = with_every(level, step)
        pipes, milliseconds = len(part.rule.targets), move_milliseconds(part)
        print(f"    {pipes:>5} pipes  {milliseconds:.2f} ms, {1e6 * milliseconds / pipes:.0f} ns a pipe")


if __name__ == "__main__":
    main()
