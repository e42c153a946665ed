"""Memory, CPU and traffic over the course of a rehearsal."""

import asyncio
import time
from collections.abc import Sequence
from typing import NamedTuple

import psutil

from game.rehearsal.servers import ServerProcess
from game.rehearsal.site import Site

SAMPLE_SECONDS = 1.0
IDLE_SECONDS = 0.4
IDLE_TRIES = 25


class Reading(NamedTuple):
    """All but the memory are running totals."""

    at: float
    memory: int
    server_cpu: float
    bots_cpu: float
    machine_cpu: float
    bytes_up: int
    bytes_down: int


class Meter:
    def __init__(self, servers: Sequence[ServerProcess], site: Site) -> None:
        self.readings: list[Reading] = []
        self._servers = servers
        self._site = site

    async def read(self) -> Reading:
        # Listing a machine's processes takes long enough to show in the bots' delays.
        memories, seconds = zip(
            *await asyncio.to_thread(lambda: [server.usage() for server in self._servers]), strict=True
        )
        machine = psutil.cpu_times()
        reading = Reading(
            at=time.monotonic(),
            memory=sum(memories),
            server_cpu=sum(seconds),
            bots_cpu=time.process_time(),
            machine_cpu=sum(getattr(machine, kind, 0) for kind in ("user", "nice", "system", "softirq")),
            bytes_up=self._site.bytes_up,
            bytes_down=self._site.bytes_down,
        )
        self.readings.append(reading)
        return reading

    async def wait_for_idle(self) -> Reading:
        """The worker is still starting when the server first answers."""
        after = await self.read()
        for _try in range(IDLE_TRIES):
            await asyncio.sleep(IDLE_SECONDS)
            before, after = after, await self.read()
            if after.server_cpu - before.server_cpu < IDLE_SECONDS / 20:
                break
        return after

    async def keep_reading(self) -> None:
        while True:
            await asyncio.sleep(SAMPLE_SECONDS)
            await self.read()
