"""Who is connected. Each process writes this for all its sockets at once, so any process can read it."""

import asyncio
import logging
import time
from collections import Counter
from collections.abc import Callable
from datetime import timedelta

from django.db import Error
from django.utils import timezone

from game.contests.models import Seat, contest_topic
from game.push.background import in_thread, spawn
from game.push.hub import notify

LOOK_SECONDS = 1.0
RENEW_SECONDS = 8.0
CONNECTED_FOR = timedelta(seconds=20)  # a process that was killed could not sign its players off

Place = tuple[int, int]  # contest and seat

logger = logging.getLogger(__name__)


class Presence:
    def __init__(self) -> None:
        self._sockets: Counter[Place] = Counter()
        self._is_running = False

    def arrive(self, contest_id: int, seat_id: int) -> Callable[[], None]:
        """Returns the function that leaves."""
        place = contest_id, seat_id
        self._sockets[place] += 1
        if not self._is_running:
            self._is_running = True
            spawn(self._run())

        def leave() -> None:
            self._sockets[place] -= 1
            if not self._sockets[place]:
                del self._sockets[place]

        return leave

    async def _run(self) -> None:
        written: set[Place] = set()
        renewed_at = time.monotonic()
        try:
            while self._sockets or written:
                present = set(self._sockets)
                renews = time.monotonic() - renewed_at > RENEW_SECONDS
                try:
                    await self._write(present if renews else present - written, written - present)
                except Error as error:
                    logger.warning("Could not note who is connected: %s", error)
                else:
                    written, renewed_at = present, time.monotonic() if renews else renewed_at
                await asyncio.sleep(LOOK_SECONDS)
        finally:
            self._is_running = False

    @staticmethod
    async def _write(here: set[Place], gone: set[Place]) -> None:
        def write() -> None:
            for places, seen_at in ((here, timezone.now()), (gone, None)):
                Seat.objects.filter(pk__in=[seat for _contest, seat in places]).update(seen_at=seen_at)
            for contest_id in {contest for contest, _seat in here | gone}:
                notify(contest_topic(contest_id))

        if here or gone:
            await in_thread(write)


presence = Presence()
