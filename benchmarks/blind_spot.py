"""The blind spot that `best` reaches on Net3, given that aim alone, beside the exact optimum."""

import time
from dataclasses import replace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from scoring.catalog import load_level
from scoring.methods import solve
from scoring.rules.contamination import NEVER

COUNTS = (1, 2, 3, 5, 8, 12)


def least_blind_spot(level):
    """Maximum coverage as a MILP: a scenario counts only if a chosen site detects it."""
    detects = level.rule.arrival[[level.site_index[site] for site in level.free_sites]].T != NEVER
    patterns, scenarios = np.unique(detects, axis=0, return_counts=True)
    is_site = np.r_[np.ones(detects.shape[1]), np.zeros(len(patterns))]
    result = milp(
        np.r_[np.zeros(detects.shape[1]), -scenarios],
        constraints=[
            LinearConstraint(np.hstack([patterns, -np.eye(len(patterns))]), lb=0),
            LinearConstraint(is_site, ub=level.max_sensors),
        ],
        integrality=is_site,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    assert result.success, result.message
    return 1 - round(-result.fun) / len(detects)


def main():
    level = load_level("net3-contamination")
    print(
        f"{len(level.free_sites)} sites\n\n| sensors | best | seconds | MILP | seconds |\n"
        + "| ---: " * 5
        + "|"
    )
    for count in COUNTS:
        aimed = replace(level, rule=level.rule.aiming_at("bs"), max_sensors=count)
        start = time.process_time()
        found = aimed.score(solve(aimed).sensors).parts["bs"]
        middle = time.process_time()
        exact = least_blind_spot(aimed)
        print(
            f"| {count} | {found:.4f} | {middle - start:.2f} | {exact:.4f} | {time.process_time() - middle:.2f} |"
        )


if __name__ == "__main__":
    main()
