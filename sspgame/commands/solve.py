"""Let a placement method place the sensors of a level."""

import argparse
import json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("level", metavar="LEVEL", help="a shipped level, a level file or an exported level")
    parser.add_argument("--sensors", metavar="N", type=int, help="how many (default: the level's limit)")
    parser.add_argument("--method", metavar="M", default="best", help="best (default), de, random and others")
    parser.add_argument("--seed", metavar="S", type=int, default=0, help="equal seeds give equal results")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> None:
    from tqdm import tqdm

    from scoring.catalog import load_level, network_file
    from scoring.methods import solve

    level = load_level(args.level, search=False)
    with tqdm(total=1.0, disable=None, leave=False, delay=1, bar_format="{l_bar}{bar}| {remaining}") as bar:

        def show(share: float) -> None:
            bar.update(share - bar.n)

        found = solve(level, args.method, args.sensors, args.seed, show, model=network_file(args.level))
    if args.json:
        result = {"score": found.score, "sensors": found.sensors, "method": found.method}
        print(json.dumps({**result, "cost": level.cost(found.sensors), "details": dict(found.details)}))
    else:
        print(f"Score {found.score:.1f} by {found.method}: {' '.join(found.sensors)}")
