"""Time for each step of a hint: the slowest of three random placements and the best known one."""

import random
from functools import partial

from benchmarks.rules import BUDGETS_MS, milliseconds
from scoring import hints
from scoring.catalog import load_level

STEPS = (hints.tip, hints.neediest_area, hints.weakest_sensor, hints.best_move)
C_TOWN_BUDGET_MS = 1000


def main() -> None:
    dice = random.Random(0)
    print(f"{'level, ms':20}" + "".join(f"{step.__name__:>16}" for step in STEPS) + f"{'budget':>8}")
    for slug in ("c-town", *BUDGETS_MS):
        level = load_level(slug)
        count = len(level.best.sensors)
        placements = [level.best.sensors]
        while len(placements) < 4:
            sensors = tuple(dice.sample(level.free_sites, count))
            while not level.within_limits(sensors):
                sensors = sensors[1:]
            placements.append(sensors)
        slowest = [max(milliseconds(partial(step, level, each)) for each in placements) for step in STEPS]
        budget = C_TOWN_BUDGET_MS if slug.startswith("c-town") else "-"
        print(f"{slug:20}" + "".join(f"{ms:16.0f}" for ms in slowest) + f"{budget:>8}")


if __name__ == "__main__":
    main()
