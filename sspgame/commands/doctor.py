"""Check the settings, the database, Redis and the address that phones will use."""

import argparse

from sspgame.commands._django import setup_django
from sspgame.commands.serve import DEFAULT_PORT, port_number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=port_number,
        default=DEFAULT_PORT,
        metavar="N",
        help="the game's, without SSP_PUBLIC_URL",
    )


def run(args: argparse.Namespace) -> int:
    setup_django(prepare=False)
    from game.operations.doctor import examine

    failed = False
    for topic, finding in examine(args.port):
        print(f"{finding.status:<6}{topic:<10}{finding.text}")
        if finding.fix:
            print(f"{'':<16}{finding.fix}")
        failed |= finding.status == "FAIL"
    return int(failed)
