"""A rehearsal from start to end. Django must be set up on the scratch installation."""

import asyncio
import contextlib
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from django.db import connection

from game.rehearsal import records, report
from game.rehearsal.crowd import Crowd
from game.rehearsal.meter import Meter
from game.rehearsal.picking import PickingCrowd
from game.rehearsal.placing import PlacingCrowd
from game.rehearsal.plan import Plan
from game.rehearsal.servers import ServerProcess
from game.rehearsal.site import Site

T = TypeVar("T")


async def rehearse(plan: Plan, folder: Path, say: Callable[[str], None]) -> report.Report:
    with contextlib.ExitStack() as stack:
        say("Starting a throwaway server…")
        await _in_database(lambda: records.stock_towns(plan))
        servers = []
        for number in range(plan.processes):
            server = ServerProcess(folder, with_worker=number == 0)
            stack.callback(server.kill)
            server.start()
            servers.append(server)
        for server in servers:
            await server.wait_until_up()
        script = await _in_database(lambda: records.set_up_contest(plan))
        site = Site([server.port for server in servers])
        crowd = (PickingCrowd if plan.best_spot_tier else PlacingCrowd)(plan, site, script)
        meter = Meter(servers, site)
        stack.callback(crowd.leave)
        empty = await meter.wait_for_idle()
        sizes = [await _in_database(records.stored_bytes)]
        stack.callback(asyncio.create_task(meter.keep_reading()).cancel)

        say(f"{plan.players:,} bots are joining…")
        await crowd.join()
        await _in_database(lambda: records.label_bots(script))
        sizes.append(await _in_database(records.stored_bytes))
        await crowd.start_round()
        say("Playing Best Spot…" if plan.best_spot_tier else f"Playing {plan.level} for {plan.seconds:,} s…")
        opening, *_others = await asyncio.gather(meter.read(), crowd.play(), _kill(plan, servers, crowd, say))
        closing = await meter.read()
        await crowd.finish()

        sizes.append(await _in_database(records.stored_bytes))
        lost, errors = await _in_database(crowd.audit)
        errors = sum((server.logged_errors() for server in servers), errors + crowd.tally.errors)
        return {
            "players": len(crowd.bots),
            "seconds": round(closing.at - opening.at) if plan.best_spot_tier else plan.seconds,
            "processes": plan.processes,
            **report.delays(crowd),
            **report.costs(meter.readings, empty, opening, closing),
            "join_stored_kb": round((sizes[1] - sizes[0]) / 1000),
            "round_stored_kb": round((sizes[2] - sizes[1]) / 1000),
            "lost": lost,
            "errors": errors.total(),
            "error_kinds": dict(errors.most_common()),
        }


async def _kill(
    plan: Plan, servers: Sequence[ServerProcess], crowd: Crowd[Any], say: Callable[[str], None]
) -> None:
    for number, seconds in enumerate(sorted(plan.kill_at)):
        await asyncio.sleep(crowd.opens_at + seconds - time.monotonic())
        say("Killing a server process, and starting it again…")
        server = servers[number % len(servers)]
        with crowd.outage():
            server.kill()
            server.start()
            await server.wait_until_up()


async def _in_database(work: Callable[[], T]) -> T:
    """Leaves no connection open that would keep the data from being deleted."""

    def closing() -> T:
        with contextlib.closing(connection):
            return work()

    return await asyncio.to_thread(closing)
