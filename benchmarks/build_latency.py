"""How long a move takes while the same machine reads, builds and stores Net6, and while it does not.

Bots play C-Town over websockets, against one server with SQLite. They run on that machine too.
"""

import argparse
import asyncio
import json
import random
import time
from pathlib import Path

import httpx
import numpy as np
from websockets.asyncio.client import connect

from benchmarks._studio import build, hosted_studio
from benchmarks.net6 import NET6

SECONDS_A_MOVE = 2
SENSORS = 15
STORING_SECONDS = 4

Timings = list[tuple[float, float]]  # when a move was sent, and how long its answer took


async def play(origin: str, run: int, cookie: str, sites: list[str], timings: Timings) -> None:
    dice, sensors = random.Random(run), []
    address = f"{origin.replace('http', 'ws', 1)}/ws/runs/{run}/"
    headers = {"Cookie": f"sessionid={cookie}"}
    async with connect(
        address, origin=origin, additional_headers=headers, proxy=None, open_timeout=60
    ) as socket:
        for seq in range(1, 10**9):
            await asyncio.sleep(dice.uniform(0.5, 1.5) * SECONDS_A_MOVE)
            added = dice.choice([site for site in sites if site not in sensors])
            removed = [sensors.pop(0)] if len(sensors) == SENSORS else []
            sensors.append(added)
            sent = time.perf_counter()
            await socket.send(
                json.dumps({"type": "move", "client": "bot", "seq": seq, "add": [added], "remove": removed})
            )
            while (reply := json.loads(await socket.recv())).get("acks", {}).get("bot") != seq:
                if reply["type"] == "error":
                    raise RuntimeError(reply)
            timings.append((sent, time.perf_counter() - sent))


def use_the_studio(
    teacher: httpx.Client, network: Path, quiet_seconds: float
) -> dict[str, tuple[float, float]]:
    """When each phase started and ended."""
    time.sleep(3 * SECONDS_A_MOVE)  # the bots connect
    started = time.perf_counter()
    time.sleep(quiet_seconds)
    uploading = time.perf_counter()
    url = teacher.post("/studio/upload/", files={"file": (network.name, network.read_bytes())}).json()["url"]
    for path in (url, f"{url}map.json"):
        teacher.get(path).raise_for_status()
    building = time.perf_counter()
    ended = building + build(teacher, url)
    return {
        "no build": (started, uploading),
        "upload and first map": (uploading, building),
        "build": (building, ended),
        "its last seconds, storing": (ended - STORING_SECONDS, ended),
    }


async def measure(
    teacher: httpx.Client, bots: list[tuple[int, str]], sites: list[str], network: Path, seconds: float
) -> None:
    timings: Timings = []
    origin = str(teacher.base_url).rstrip("/")
    async with asyncio.TaskGroup() as group:
        players = [group.create_task(play(origin, run, cookie, sites, timings)) for run, cookie in bots]
        phases = await asyncio.to_thread(use_the_studio, teacher, network, seconds)
        await asyncio.sleep(SECONDS_A_MOVE)  # for the answers still on their way
        for player in players:
            player.cancel()
    print(f"{len(bots)} bots, each moving every {SECONDS_A_MOVE} s; a move's answer in ms")
    print(f"{'':<27}{'seconds':>8}{'moves':>7}{'median':>8}{'p95':>6}{'most':>6}")
    for name, (start, end) in phases.items():
        taken = [1000 * seconds for sent, seconds in timings if start <= sent < end]
        median, slow, most = np.percentile(taken or [np.nan], [50, 95, 100])
        print(f"{name:<27}{end - start:>8.0f}{len(taken):>7}{median:>8.0f}{slow:>6.0f}{most:>6.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--players", type=int, default=300)
    parser.add_argument("--seconds", type=float, default=30, help="of play without a build")
    parser.add_argument("--network", type=Path, default=NET6, help="build this in place of Net6")
    args = parser.parse_args()
    with hosted_studio() as teacher:
        from game.levels.bundles import load_built_level
        from game.play.actions import free_run
        from tests.support.game import make_player, session_cookie, shipped_level

        revision = shipped_level("c-town").current
        players = [make_player(is_bot=True) for _ in range(args.players)]
        bots = [(free_run(player, revision).pk, session_cookie(player)) for player in players]
        asyncio.run(
            measure(teacher, bots, list(load_built_level(revision).free_sites), args.network, args.seconds)
        )


if __name__ == "__main__":
    main()
