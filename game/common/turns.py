"""Requests take turns, since each needs a thread and a database connection of its own.

A hall that joins at once would otherwise run a thousand threads, which starve the sockets and time out on the
database.
"""

import asyncio
from collections.abc import Awaitable, Callable
from contextvars import ContextVar
from typing import Any

Application = Callable[[Any, Any, Any], Awaitable[None]]

MAX_PAGES_AT_ONCE = 8

_end_turn: ContextVar[Callable[[], object]] = ContextVar("end_turn", default=lambda: None)


def take_turns(application: Application) -> Application:
    """A turn ends when the response starts, so that a long download holds none."""
    turns = asyncio.Semaphore(MAX_PAGES_AT_ONCE)

    async def queued(scope: dict[str, Any], receive: Any, send: Any) -> None:
        await turns.acquire()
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
