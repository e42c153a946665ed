"""The `sspgame` command."""

import argparse
import importlib
import io
import pkgutil
import sys
from collections.abc import Sequence
from typing import NoReturn

from scoring.messages import ScoringError
from sspgame import commands

INTERRUPTED = 130


class OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def build_parser() -> argparse.ArgumentParser:
    parser = OneLineParser(
        prog="sspgame", description="Serious Sensor Placement. Without a command, it serves."
    )
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(commands.__path__):
        if found.name.startswith("_"):
            continue
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        subparser = subparsers.add_parser(found.name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help")):
        words.insert(0, "serve")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A legacy Windows console cannot show every ID; that must not end the command.
        sys.stdout.reconfigure(errors="replace", line_buffering=True)
    args = build_parser().parse_args(words)
    try:
        return args.run(args) or 0
    except (commands.CommandError, ScoringError, OSError) as error:
        print("sspgame:", *str(error).splitlines(), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
