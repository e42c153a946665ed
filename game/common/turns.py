"""Requests take turns, since each needs a thread and a database connection of its own.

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
# For whoever has a session: the host must not wait for a whole hall at the door, and newcomers get in one by one
# instead of all at the end. It is limited, so that newcomers cannot be kept out.
HEAD_START_SECONDS = 10

_end_turn: ContextVar[Callable[[], object]] = ContextVar("end_turn", default=lambda: None)


class _Queue:
    """A semaphore that lets the earliest in first, however late they came to wait."""

    def __init__(self) -> None:
        self._free = MAX_PAGES_AT_ONCE
        self._waiting: list[tuple[float, int, asyncio.Future[None]]] = []
        self._numbers = itertools.count()

    async def acquire(self, since: float) -> None:
        if self._free:
            self._free -= 1
            return
        turn = asyncio.get_running_loop().create_future()
        heapq.heappush(self._waiting, (since, next(self._numbers), turn))
        try:
            await turn
        except asyncio.CancelledError:
            if not turn.cancelled():  # the turn had just come
                self.release()
            raise

    def release(self) -> None:
        while self._waiting:
            if not (turn := heapq.heappop(self._waiting)[2]).cancelled():
                turn.set_result(None)
                return
        self._free += 1


def take_turns(application: Application) -> Application:
    """A turn ends when the response starts, so that a long download holds none."""
    turns = _Queue()

    async def queued(scope: dict[str, Any], receive: Any, send: Any) -> None:
        has_session = settings.SESSION_COOKIE_NAME.encode() in dict(scope["headers"]).get(b"cookie", b"")
        await turns.acquire(time.monotonic() - HEAD_START_SECONDS * has_session)
        holding = True

        def end_turn() -> None:
            nonlocal holding
            if holding:
                holding = False
                turns.release()

        async def respond(message: dict[str, Any]) -> None:
            end_turn()
            await send(message)

        loop = asyncio.get_running_loop()
        _end_turn.set(lambda: loop.call_soon_threadsafe(end_turn))
        try:
            await application(scope, receive, respond)
        finally:
            end_turn()

    return queued


def step_aside() -> None:
    """Let other requests pass. For a view that is about to wait, and that limits its own waiters."""
    _end_turn.get()()
