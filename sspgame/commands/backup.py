"""Save all data to one file. Safe during play."""

import argparse
from pathlib import Path

from sspgame.commands._django import setup_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "target", type=Path, nargs="?", metavar="FILE_OR_FOLDER", help="default: backups/ in the data folder"
    )


def run(args: argparse.Namespace) -> None:
    setup_django(prepare=False)
    from game.operations.backups import make_backup, new_backup_path

    is_folder = args.target is None or args.target.is_dir()
    print(make_backup(new_backup_path(folder=args.target) if is_folder else args.target))
