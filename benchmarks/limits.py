"""At the limits: how soon too large a network is refused, and a whole `classic` build of over 10,000 pipes."""

import time
from collections.abc import Callable
from typing import TypeVar

import psutil

from scoring import sandbox
from scoring.bundle import read_bundle
from scoring.messages import ScoringError

T = TypeVar("T")


def town(side: int) -> bytes:
    """Streets with a main across every eighth junction: as in real towns, nearly a junction for each pipe."""
    cells = [(x, y) for x in range(side) for y in range(side)]
    lines = ["[JUNCTIONS]", *(f"J{x}_{y} 0 0.02" for x, y in cells), "[RESERVOIRS]", "R 80"]
    lines += ["[PIPES]", "P R J0_0 100 800 120"]
    lines += [f"X{x}_{y} J{x}_{y} J{x + 1}_{y} 100 150 120" for x, y in cells if x + 1 < side]
    lines += [f"Y{x}_{y} J{x}_{y} J{x}_{y + 1} 120 400 120" for x, y in cells if y + 1 < side and x % 8 == 0]
    lines += ["[OPTIONS]", "Units LPS", "[COORDINATES]", "R -1 0", *(f"J{x}_{y} {x} {y}" for x, y in cells)]
    return "\n".join(lines).encode()


def timed(label: str, work: Callable[[], T]) -> T:
    def processor() -> float:
        return sum(psutil.Process().cpu_times()[:4])  # with children that have ended

    started, used = time.perf_counter(), processor()
    try:
        return work()
    finally:
        print(f"  {label}: {time.perf_counter() - started:.1f} s ({processor() - used:.1f} s of CPU)")


def refusal(label: str, work: Callable[[], object]) -> None:
    try:
        timed(label, work)
    except ScoringError as error:
        print(f"    {error}")
    else:
        raise SystemExit("That was not refused.")


def main() -> None:
    huge, large, largest = town(500), town(200), town(95)
    print("Refusals (aim: within 2 s)")
    refusal(f"uploading {len(huge) / 1e6:.0f} MB with too many nodes", lambda: sandbox.inspect_network(huge))
    refusal("building with too many pipes", lambda: sandbox.build_bundle(large, {"max_sensors": 10}))

    print("The largest level")
    network = timed("read and solved", lambda: sandbox.inspect_network(largest))
    print(f"    {len(network.ids('link'))} pipes, {len(network.ids('node'))} junctions")
    settings, memory = sandbox.suggest_settings(network), [0]

    def watch(share: float) -> None:
        memory.extend(child.memory_info().rss for child in psutil.Process().children())

    bundle = timed("built", lambda: sandbox.build_bundle(largest, settings, progress=watch))
    print(f"    {max(memory) / 1e6:.0f} MB of memory, a bundle of {len(bundle) / 1e6:.0f} MB")
    level = timed("loaded for play", lambda: read_bundle(bundle))
    print(f"    {level.max_sensors} sensors: random {level.random_score:.1f}, best {level.best.score:.1f}")
    timed("checked for import", lambda: sandbox.verify_bundle(bundle))


if __name__ == "__main__":
    main()
