"""Fill a contest with bots on a throwaway server, and measure it. Your own data is never touched."""

import argparse
import json
import signal
import sys
from collections.abc import Callable

from game.rehearsal.plan import Plan, RehearsalError
from sspgame.commands import CommandError
from sspgame.commands._django import setup_django

MAX_PLAYERS = 3_000  # as many new guests as one address may bring at once
MAX_SECONDS = 24 * 3600
MAX_PROCESSES = 64
TIERS = 5


def from_one_to(most: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not (text.isdecimal() and 1 <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"must be a whole number from 1 to {most}")
        return int(text)

    return number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    seconds, default = from_one_to(MAX_SECONDS), "default: %(default)s"
    parser.add_argument("--players", type=from_one_to(MAX_PLAYERS), default=300, metavar="N", help=default)
    parser.add_argument("--seconds", type=seconds, default=60, metavar="S", help=f"of play; {default}")
    parser.add_argument("--level", default=Plan.level, metavar="SLUG", help=f"a shipped one; {default}")
    parser.add_argument(
        "--format",
        type=lambda name: name.replace("-", "_"),
        choices=("placement", "best_spot"),
        default="placement",
        help=f"best_spot plays five turns on a fresh town, whatever --level and --seconds say; {default}",
    )
    parser.add_argument(
        "--tier", type=from_one_to(TIERS), default=2, metavar="T", help=f"of that town; {default}"
    )
    parser.add_argument("--cached", action="store_true", help="the bots have the scripts and styles already")
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="for the bots' moves")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    campus = parser.add_argument_group("the campus set-up (DATABASE_URL and REDIS_URL are ignored)")
    campus.add_argument(
        "--database-url", metavar="URL", help="a PostgreSQL in which to make a scratch schema"
    )
    campus.add_argument("--redis-url", metavar="URL")
    campus.add_argument("--processes", type=from_one_to(MAX_PROCESSES), default=1, metavar="N", help=default)
    faults = parser.add_argument_group("faults")
    faults.add_argument(
        "--drop-every", type=seconds, metavar="S", help="each bot loses its connections about this often"
    )
    faults.add_argument(
        "--kill-at",
        type=seconds,
        action="append",
        default=[],
        metavar="S",
        help="kill and restart a server process this far into the round; can be repeated",
    )


def run(args: argparse.Namespace) -> int:
    import asyncio

    from game.rehearsal.scratch import scratch_installation

    plan = _plan(args)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job inherits it ignored
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        with scratch_installation(plan) as folder:
            setup_django(prepare=False)
            from game.rehearsal.director import rehearse
            from game.rehearsal.report import describe
            from game.server.limits import raise_open_files_limit, shorten_pauses

            raise_open_files_limit()
            shorten_pauses()
            say = (lambda line: None) if args.json else (lambda line: print(line, file=sys.stderr))
            report = asyncio.run(rehearse(plan, folder, say))
    except RehearsalError as error:
        raise CommandError(str(error)) from None
    print(json.dumps(report) if args.json else describe(report))
    return int(bool(report["errors"] or report["lost"]))


def _plan(args: argparse.Namespace) -> Plan:
    from scoring import catalog

    if args.level not in (slugs := [level.slug for level in catalog.shipped()]):
        raise CommandError(f"--level must be one of: {', '.join(slugs)}.")
    if args.processes > 1 and not (args.database_url and args.redis_url):
        raise CommandError("Several processes need both --database-url and --redis-url.")
    if any(second >= args.seconds for second in args.kill_at):
        raise CommandError(f"--kill-at must be within the {args.seconds} seconds of play.")
    return Plan(
        players=args.players,
        seconds=args.seconds,
        level=args.level,
        processes=args.processes,
        database_url=args.database_url,
        redis_url=args.redis_url,
        drop_every=args.drop_every,
        kill_at=tuple(args.kill_at),
        is_cached=args.cached,
        seed=args.seed,
        best_spot_tier=args.tier if args.format == "best_spot" else None,
    )
