"""Check an EPANET .inp file, and show what it holds."""

import argparse
import json
from pathlib import Path

from sspgame.commands import CommandError

KINDS = ("junctions", "tanks", "reservoirs", "pipes", "pumps", "valves")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE.inp")
    parser.add_argument("--json", action="store_true", help="print one JSON value, with every node's head")


def run(args: argparse.Namespace) -> None:
    from scoring.inp import load_network, summarise

    if not args.file.exists() or args.file.is_dir():
        raise CommandError(f"There is no file called {args.file}.")
    summary = summarise(load_network(args.file))
    if args.json:
        print(json.dumps(summary))
        return
    for kind in KINDS:
        print(f"{kind:<12}{summary[kind]}")
    print(f"{'districts':<12}{len(summary['districts'])}")
    print(f"{'length':<12}{summary['length'] / 1000:.1f} km")
    print(f"{'demand':<12}{summary['demand']:.1f} L/s")
    print(f"{'pressure':<12}{summary['pressure']['min']:.1f} to {summary['pressure']['max']:.1f} m")
    for note in summary["notes"]:
        print(f"Note: {note}")
