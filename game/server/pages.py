"""Django's pages, each made in one go on a thread that is used again.

Django's own handler starts a thread and opens a database connection for every request, and changes between that thread
and the event loop five times. When a hall joins, this costs more than the pages themselves.
"""

import asyncio
import contextvars
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import IO, Any, TypeVar

from django.core import signals
from django.core.exceptions import RequestAborted
from django.core.handlers.asgi import ASGIHandler
from django.db import close_old_connections, connections
from django.http import HttpResponseBase

from game.common.request_queue import MAX_PAGES_AT_ONCE
from game.server.gateway import Scope

T = TypeVar("T")


class PageHandler(ASGIHandler):
    def __init__(self) -> None:
        self.load_middleware(is_async=False)
        self._idle: list[ThreadPoolExecutor] = []

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            body = await self.read_body(receive)
        except RequestAborted:
            return
        with body:
            response = await self._on_a_thread(lambda: self._respond(scope, body))
            if response.streaming:
                await self._stream(response, receive, send)
            else:
                await self.send_response(response, send)

    def _respond(self, scope: Scope, body: IO[bytes]) -> HttpResponseBase:
        signals.request_started.send(sender=type(self), scope=scope)
        request, refusal = self.create_request(scope, body)
        response = refusal if request is None else self.get_response(request)
        assert response is not None
        if response.streaming:
            close_old_connections()
        else:
            response.close()  # which hands a pooled connection back
        return response

    async def _stream(self, response: HttpResponseBase, receive: Any, send: Any) -> None:
        """Until the end, or until the visitor leaves."""
        sending = asyncio.create_task(self.send_response(response, send))
        leaving = asyncio.create_task(receive())
        leaving.add_done_callback(lambda _task: sending.cancel())
        try:
            await asyncio.wait([sending])
            if not sending.cancelled():
                sending.result()
        finally:
            leaving.cancel()
            await self._on_a_thread(response.close)

    async def _on_a_thread(self, work: Callable[[], T]) -> T:
        """A view that releases its slot in the queue keeps its thread, so there can be more threads than slots."""
        thread = self._idle.pop() if self._idle else ThreadPoolExecutor(1, thread_name_prefix="page")
        task = thread.submit(contextvars.copy_context().run, work)
        try:
            return await asyncio.wrap_future(task)
        finally:
            if task.done() and len(self._idle) < MAX_PAGES_AT_ONCE:
                self._idle.append(thread)
            else:
                thread.submit(connections.close_all)
                thread.shutdown(wait=False)
