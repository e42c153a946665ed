"""A queue for HTTP requests, which has a few slots: each request needs a thread and a database connection.

A hall that joins at once would otherwise run a thousand threads, which starve the sockets and time out on the
database.
"""

import asyncio
import heapq
import itertools
import time
from collections.abc import Awaitable, Callable
from contextvars import ContextVar
from typing import Any

from django.conf import settings

Application = Callable[[Any, Any, Any], Awaitable[None]]

MAX_PAGES_AT_ONCE = 8
# A request with a session counts as having arrived this much earlier. So the host need not wait behind a whole hall
# of newcomers, and each newcomer finishes joining before the next begins. The head start is limited, so that requests
# without a session are served in the end.
HEAD_START_SECONDS = 10

_release: ContextVar[Callable[[], object]] = ContextVar("release", default=lambda: None)


class _Queue:
    """A semaphore that gives a free slot to the waiter with the smallest `since`."""

    def __init__(self) -> None:
        self._free = MAX_PAGES_AT_ONCE
        self._waiting: list[tuple[float, int, asyncio.Future[None]]] = []
        self._numbers = itertools.count()

    async def acquire(self, since: float) -> None:
        if self._free:
            self._free -= 1
            return
        slot = asyncio.get_running_loop().create_future()
        heapq.heappush(self._waiting, (since, next(self._numbers), slot))
        try:
            await slot
        except asyncio.CancelledError:
            if not slot.cancelled():  # it was given a slot just before it was cancelled
                self.release()
            raise

    def release(self) -> None:
        while self._waiting:
            if not (slot := heapq.heappop(self._waiting)[2]).cancelled():
                slot.set_result(None)
                return
        self._free += 1


def queue_requests(application: Application) -> Application:
    """A request gives its slot back when its response starts, so that a long download holds none."""
    queue = _Queue()

    async def queued(scope: dict[str, Any], receive: Any, send: Any) -> None:
        has_session = settings.SESSION_COOKIE_NAME.encode() in dict(scope["headers"]).get(b"cookie", b"")
        await queue.acquire(time.monotonic() - HEAD_START_SECONDS * has_session)
        holding = True

        def release() -> None:
            nonlocal holding
            if holding:
                holding = False
                queue.release()

        async def respond(message: dict[str, Any]) -> None:
            release()
            await send(message)

        loop = asyncio.get_running_loop()
        _release.set(lambda: loop.call_soon_threadsafe(release))
        try:
            await application(scope, receive, respond)
        finally:
            release()

    return queued


def release_slot() -> None:
    """Give this request's slot back early. For a view that is about to wait, and that limits its own waiters."""
    _release.get()()
