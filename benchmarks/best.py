"""`best` with 15 sensors on the paper's C-Town, beside Differential Evolution and the published record."""

import argparse
import time
from pathlib import Path

from scoring.catalog import load_level
from scoring.methods import solve

PAPER_LEVEL = Path(__file__).resolve().parents[2] / "shared" / "reference" / "c-town-432.toml"
PUBLISHED_RECORD = 75.0
SEEDS = range(5)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    default = str(PAPER_LEVEL) if PAPER_LEVEL.is_file() else "c-town"
    parser.add_argument("level", nargs="?", default=default, help="without the paper's network: c-town")
    level = load_level(parser.parse_args().level, search=False)
    print(f"{level.title}, {level.max_sensors} sensors. The paper's record is {PUBLISHED_RECORD}.")
    for method in ("best", "de"):
        scores, seconds = [], []
        for seed in SEEDS:
            start = time.perf_counter()
            scores.append(solve(level, method, seed=seed).score)
            seconds.append(time.perf_counter() - start)
        print(
            f"{method:4}  {min(scores):.1f} to {max(scores):.1f} over {len(SEEDS)} seeds, at most {max(seconds):.1f} s"
        )


if __name__ == "__main__":
    main()
