"""Live views of the database, loaded once a process however many sockets watch them."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Awaitable, Callable, Sequence
from datetime import datetime
from typing import Any, Generic, TypeVar

from django.utils import timezone

from game.push.background import in_thread, spawn
from game.push.hub import Event, hub

Snapshot = TypeVar("Snapshot")

MERGE_SECONDS = 0.5
CATCH_UP_SECONDS = 3.0  # covers events lost while Redis was away, and writes by the worker
# A feed sends to its watchers for this long and then pauses for as long, so that moves never wait for a whole room.
BURST_SECONDS = 0.002
URGENT_BURST_SECONDS = 0.010  # the whole room is waiting for such news, and hardly anybody moves

URGENT: Event = {"urgent": True}  # news that a feed shows at once, however lately it has reloaded

logger = logging.getLogger(__name__)
_feeds: dict[str, "Feed[Any]"] = {}


class Feed(Generic[Snapshot]):
    """Reloads its snapshot when one of its topics has news, at most twice a second, and shows it to its watchers."""

    def __init__(
        self,
        name: str,
        topics: Sequence[str],
        load: Callable[[], Snapshot],
        changes_at: Callable[[Snapshot], datetime | None] = lambda snapshot: None,
    ) -> None:
        self._name = name
        self._topics = topics
        self._load = load
        self._changes_at = changes_at
        self._watchers: set[Callable[[Snapshot], Awaitable[None]]] = set()
        self._has_news = asyncio.Event()
        self._is_urgent = asyncio.Event()
        self._paused_seconds = 0.0  # the last refresh's pauses, which count towards MERGE_SECONDS

    def watch(self, show: Callable[[Snapshot], Awaitable[None]]) -> Callable[[], None]:
        """Join the running feed of this name, or start this one. Returns the function that leaves."""
        feed = _feeds.setdefault(self._name, self)
        feed._watchers.add(show)
        feed._has_news.set()
        if feed is self:
            spawn(self._run())
        return lambda: feed._watchers.discard(show)

    async def _run(self) -> None:
        with contextlib.ExitStack() as stack:
            stack.callback(_feeds.pop, self._name)
            for topic in self._topics:
                stack.callback(hub.subscribe(topic, self._hear))
            while self._watchers:
                burst = URGENT_BURST_SECONDS if self._is_urgent.is_set() else BURST_SECONDS
                self._has_news.clear()
                self._is_urgent.clear()
                await self._rest(await self._refresh(burst))

    def _hear(self, event: Event) -> None:
        self._has_news.set()
        if event == URGENT:
            self._is_urgent.set()

    async def _refresh(self, burst_seconds: float) -> datetime | None:
        watchers = tuple(self._watchers)  # a newcomer waits for a snapshot that already includes them
        self._paused_seconds = 0.0
        try:
            snapshot = await in_thread(self._load)
        except Exception:
            logger.exception("Could not load %s", self._name)
            return None
        burst_ends = time.perf_counter() + burst_seconds
        for show in watchers:
            try:
                await show(snapshot)
            except Exception:
                logger.exception("Could not show %s", self._name)
            if (now := time.perf_counter()) > burst_ends:
                await asyncio.sleep(BURST_SECONDS)
                self._paused_seconds += time.perf_counter() - now
                burst_ends = time.perf_counter() + burst_seconds
        return self._changes_at(snapshot)

    async def _rest(self, changes_at: datetime | None) -> None:
        longest = CATCH_UP_SECONDS
        if changes_at is not None:
            longest = min(longest, max(0.05, (changes_at - timezone.now()).total_seconds()))
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(longest):
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(self._is_urgent.wait(), MERGE_SECONDS - self._paused_seconds)
                await self._has_news.wait()
