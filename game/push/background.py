"""Running blocking work and background tasks beside the event loop."""

import asyncio
import logging
from collections.abc import Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from django.db import Error, connection

T = TypeVar("T")

logger = logging.getLogger(__name__)

# Channels runs all consumers' blocking work on one thread, where one slow call would stall every socket.
_readers = ThreadPoolExecutor(max_workers=3, thread_name_prefix="database")
_tasks: set[asyncio.Task[Any]] = set()


async def in_thread(work: Callable[[], T], executor: ThreadPoolExecutor = _readers) -> T:
    """Run database work on a thread that keeps its connection, and gets a new one after a failure."""

    def guarded() -> T:
        if connection.connection is not None and not connection.is_usable():  # PostgreSQL has restarted
            connection.close()
        try:
            return work()
        except Error:
            connection.close()
            raise

    return await asyncio.get_running_loop().run_in_executor(executor, guarded)


def spawn(coroutine: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
    """Start a task that is not garbage-collected midway and does not fail silently."""
    task = asyncio.create_task(coroutine)
    _tasks.add(task)
    task.add_done_callback(_finished)
    return task


def _finished(task: asyncio.Task[Any]) -> None:
    _tasks.discard(task)
    if not task.cancelled() and task.exception():
        logger.error("A background task failed", exc_info=task.exception())
