"""Run one of Django's commands, as manage.py does in a checkout."""

import argparse

from sspgame.commands._django import setup_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="...", help="such as: changepassword NAME")


def run(args: argparse.Namespace) -> None:
    setup_django(prepare=False)
    from django.core.management import execute_from_command_line

    execute_from_command_line(["sspgame manage", *args.words])
