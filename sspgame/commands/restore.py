"""Replace all data with a backup's. What was there is backed up first."""

import argparse
from pathlib import Path

from sspgame.commands._django import setup_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="BACKUP.zip")


def run(args: argparse.Namespace) -> None:
    setup_django(prepare=False)
    from game.operations.backups import restore_backup

    replaced = restore_backup(args.file)
    print(f"Restored {args.file}.")
    if replaced:
        print(f"The data that it replaced is in {replaced}")
