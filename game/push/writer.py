"""The queue between sockets and the database.

Writes that arrive while one batch commits form the next, so batches grow with the load. A batch of one costs as
much as five further writes, so batches also keep a small distance. A write on a quiet server never waits.
"""

import asyncio
import logging
import time
from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

from django.db import Error
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.push.background import in_thread, spawn

Change = TypeVar("Change")
Reply = TypeVar("Reply")
Answer = Callable[[Reply | Refusal], Awaitable[None]]

MAX_BATCH = 200
BATCH_SECONDS = 0.010  # at least, from the start of one batch to that of the next
MAX_WAITING = 20_000

logger = logging.getLogger(__name__)


class Writer(Generic[Change, Reply]):
    def __init__(self, name: str, apply: Callable[[Sequence[Change]], Sequence[Reply | Refusal]]) -> None:
        """`apply` commits a batch, and gives the answer to each of its changes."""
        self._name = name
        self._apply = apply
        self._waiting: deque[tuple[Change, Answer[Reply]]] = deque()
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix=name)
        self._is_writing = False

    def submit(self, change: Change, answer: Answer[Reply]) -> None:
        if len(self._waiting) >= MAX_WAITING:
            raise Refusal("not_saved", _("The server is overloaded, so that move was not saved."))
        self._waiting.append((change, answer))
        if not self._is_writing:
            self._is_writing = True
            spawn(self._drain())

    async def _drain(self) -> None:
        try:
            while self._waiting:
                next_at = time.monotonic() + BATCH_SECONDS
                await self._write(
                    [self._waiting.popleft() for _ in range(min(MAX_BATCH, len(self._waiting)))]
                )
                await asyncio.sleep(next_at - time.monotonic())
        finally:
            self._is_writing = False

    async def _write(self, batch: list[tuple[Change, Answer[Reply]]]) -> None:
        changes = [change for change, _answer in batch]
        try:
            results = await in_thread(lambda: self._apply(changes), self._thread)
        except Exception as error:
            if len(batch) > 1 and not isinstance(error, Error):
                for entry in batch:  # one player's trouble must not cost the others their moves
                    await self._write([entry])
                return
            logger.exception("%d %s could not be saved", len(batch), self._name)
            refusal = Refusal("not_saved", _("The server could not save that move. Try it again."))
            results = [refusal] * len(batch)
        for (_change, answer), result in zip(batch, results, strict=True):
            try:
                await answer(result)
            except Exception:
                logger.exception("One of the %s could not be answered", self._name)
