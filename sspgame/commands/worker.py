"""Build the studio's levels and fresh towns. It needs only the game's database, so it can run on any machine."""

import argparse

from sspgame.commands._django import setup_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--until-idle", action="store_true", help="stop when no build is waiting")


def run(args: argparse.Namespace) -> None:
    setup_django()
    from game.studio.worker import work

    work(until_idle=args.until_idle)
