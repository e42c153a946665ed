"""Delete guests who have not come back, with their results, expired sessions, and old towns."""

import argparse

from sspgame.commands import CommandError
from sspgame.commands._django import setup_django

MAX_DAYS = 36_500


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--days", type=int, default=90, metavar="N", help="idle this long; default: %(default)s"
    )
    parser.add_argument("--dry-run", action="store_true", help="only count them")


def run(args: argparse.Namespace) -> None:
    if not 1 <= args.days <= MAX_DAYS:
        raise CommandError(f"--days must be from 1 to {MAX_DAYS}.")
    setup_django()
    from django.contrib.sessions.backends.db import SessionStore

    from game.players.actions import idle_guests, purge_idle_guests
    from game.towns.purging import purge_towns

    if args.dry_run:
        print(f"Guests idle for more than {args.days} days: {idle_guests(args.days).count()}")
        return
    print(f"Guests deleted: {purge_idle_guests(args.days)}")
    SessionStore.clear_expired()
    purge_towns()
