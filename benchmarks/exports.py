"""A million moves are exported while bots play a round: their latency, and the server's memory."""

import argparse
import asyncio
import json
import os
import random
import tempfile
import time
from contextlib import ExitStack

import httpx
import numpy as np
import psutil
from websockets.asyncio.client import connect

from sspgame.commands._django import setup_django
from tests.support.servers import Server
from tests.support.services import Postgres

FINISHED_PLAYERS = 250
LIVE_PLAYERS = 50
SECONDS_BETWEEN_MOVES = 1
QUIET_SECONDS = 10
MB = 1e6


def prepare(moves: int) -> tuple[int, str, list[tuple[int, str]], tuple[str, ...]]:
    """A finished contest full of moves, its host's session, a live round's runs and sessions, and the sites."""
    from django.db import connection

    from game.levels.bundles import load_built_level
    from game.play.models import Run
    from tests.reports.helpers import finish, play, running_contest
    from tests.support.game import make_player, session_cookie, shipped_level

    host, level = make_player(is_teacher=True), shipped_level("c-town")
    sites, dice = load_built_level(level.current).free_sites, random.Random(0)
    bots = [make_player(is_bot=True) for _ in range(FINISHED_PLAYERS)]
    past, round_, runs = running_contest(host, level, bots)
    made, each = 50, moves // FINISHED_PLAYERS
    for run in runs:
        play(run, [dice.sample(sites, 15) for _ in range(made)], round_.starts_at)
    columns = "run_id, player_id, at, sensors, sensor_count, score, counts, is_pinned"
    with connection.cursor() as cursor:
        while made < each:  # repeating real moves is much quicker than playing a million
            cursor.execute(
                f"INSERT INTO play_move (number, is_best, {columns}) SELECT number + %s, false, {columns} "
                "FROM play_move WHERE number <= %s ORDER BY run_id, number",
                [made, each - made],
            )
            made = min(2 * made, each)
    Run.objects.update(version=made, evaluations=made)
    finish(past)
    live, _round, runs = running_contest(host, level, bots[:LIVE_PLAYERS])
    live.rounds.update(ends_at=round_.ends_at.replace(year=round_.ends_at.year + 4))
    return past.pk, session_cookie(host), [(run.pk, session_cookie(run.player)) for run in runs], sites


async def keep_playing(url: str, run: int, session: str, sites: tuple[str, ...], waits: list[float]) -> None:
    dice, placed, seq = random.Random(run), [], 0
    address, cookie = f"{url.replace('http', 'ws')}/ws/runs/{run}/", {"Cookie": f"sessionid={session}"}
    async with connect(address, origin=url, additional_headers=cookie, proxy=None, open_timeout=60) as socket:
        while True:
            await asyncio.sleep(dice.uniform(0, 2 * SECONDS_BETWEEN_MOVES))
            seq, before, placed = seq + 1, placed, dice.sample(sites, 15)
            sent = time.perf_counter()
            move = {"type": "move", "client": "bot", "seq": seq, "add": placed, "remove": before}
            await socket.send(json.dumps(move))
            while (reply := json.loads(await socket.recv())).get("acks", {}).get("bot") != seq:
                assert reply["type"] != "error", reply
            waits.append(time.perf_counter() - sent)


async def measure(server: Server, contest: int, session: str, runs: list, sites: tuple[str, ...]) -> None:
    waits: list[float] = []
    bots = [asyncio.create_task(keep_playing(server.url, *run, sites, waits)) for run in runs]
    web = psutil.Process(server.process.pid)
    client = httpx.AsyncClient(
        base_url=server.url, cookies={"sessionid": session}, timeout=300, trust_env=False
    )

    async def fetch(name: str, *, stall: bool = False) -> int:
        size = 0
        async with client.stream("GET", f"/reports/contests/{contest}/{name}") as response:
            response.raise_for_status()
            async for chunk in response.aiter_raw():
                size += len(chunk)
                if stall:
                    await asyncio.sleep(2 * QUIET_SECONDS)
                    break
        return size

    def child_memory() -> int:
        try:
            return sum(
                each.memory_info().rss for each in web.children() if "download_child" in str(each.cmdline())
            )
        except psutil.Error:  # it has just ended
            return 0

    await asyncio.sleep(QUIET_SECONDS)
    headings = ("seconds", "file MB", "moves", "p50 ms", "p95 ms", "max ms", "web MB", "child MB")
    print(f"{'':22}" + "".join(f"{heading:>10}" for heading in headings))
    for label, work in {
        "no export": lambda: asyncio.sleep(QUIET_SECONDS, 0),
        "moves.csv": lambda: fetch("moves.csv"),
        "moves.xlsx": lambda: fetch("moves.xlsx"),
        "a reader that stalls": lambda: fetch("research.csv", stall=True),
        "the report's page": lambda: fetch(""),
    }.items():
        waits.clear()
        task, started, peaks = asyncio.create_task(work()), time.perf_counter(), np.zeros(2)
        while not task.done():
            peaks = np.maximum(peaks, [web.memory_info().rss, child_memory()])
            await asyncio.wait([task], timeout=0.5)
        seconds, latencies = (
            time.perf_counter() - started,
            1000 * np.percentile(waits or [np.nan], [50, 95, 100]),
        )
        values = (task.result() / MB, len(waits), *latencies, *peaks / MB)
        print(f"{label:22}{seconds:10.1f}" + "".join(f"{value:10.0f}" for value in values), flush=True)
    for bot in bots:
        if not bot.cancel():
            bot.result()
    await asyncio.gather(*bots, client.aclose(), return_exceptions=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--moves", type=int, default=1_000_000)
    parser.add_argument("--postgres", action="store_true", help="start a throwaway PostgreSQL")
    args = parser.parse_args()
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        os.environ.update(SSP_DATA_DIR=folder, DATABASE_URL="", REDIS_URL="", SSP_PUBLIC_URL="")
        if args.postgres:
            os.environ["DATABASE_URL"] = stack.enter_context(Postgres()).new_database()
        setup_django()
        prepared = prepare(args.moves)
        print(f"{args.moves:,} moves, while {LIVE_PLAYERS} bots each move once in {SECONDS_BETWEEN_MOVES} s")
        asyncio.run(measure(stack.enter_context(Server(folder)), *prepared))


if __name__ == "__main__":
    main()
