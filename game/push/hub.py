"""Push within a process and, through the channel layer, between processes.

A process subscribes once a topic and fans out locally, because a layer's broadcast costs the square of its
receivers. Events can be lost while Redis is away, so every listener also catches up from the database.
"""

import asyncio
import contextlib
import logging
import uuid
from collections.abc import Callable
from typing import Any

from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer
from django.db import transaction

from game.push.background import spawn

Event = dict[str, Any]
Listener = Callable[[Event], None]

MAX_WAITING_EVENTS = 1_000
RETRY_SECONDS = 1.0

logger = logging.getLogger(__name__)


class Hub:
    """Topics are letters, digits, dots and hyphens, such as `contest.7`."""

    def __init__(self) -> None:
        self._listeners: dict[str, set[Listener]] = {}
        self._loop: asyncio.AbstractEventLoop | None = None
        self._origin = uuid.uuid4().hex
        self._layer: Any = None
        self._outbox: asyncio.Queue[Event] = asyncio.Queue(MAX_WAITING_EVENTS)
        self._topics_changed = asyncio.Event()

    def attach(self) -> None:
        """Adopt the running event loop. The server calls this for every connection."""
        if self._loop is None:
            self._loop = asyncio.get_running_loop()
            self._layer = get_channel_layer()
            if self._layer is not None:
                spawn(self._relay())

    def subscribe(self, topic: str, listener: Listener) -> Callable[[], None]:
        """Call on the event loop. Returns the function that unsubscribes."""
        if topic not in self._listeners:
            self._topics_changed.set()
        self._listeners.setdefault(topic, set()).add(listener)

        def unsubscribe() -> None:
            listeners = self._listeners.get(topic, set())
            listeners.discard(listener)
            if not listeners:
                self._listeners.pop(topic, None)
                self._topics_changed.set()

        return unsubscribe

    def publish(self, topic: str, event: Event) -> None:
        """Safe from any thread or process. Never raises: the write that it reports has already succeeded."""
        if self._loop is not None:
            self._loop.call_soon_threadsafe(self._publish_on_loop, topic, event)
        elif (layer := get_channel_layer()) is not None:
            with contextlib.suppress(Exception):
                async_to_sync(layer.group_send)(topic, self._envelope(topic, event))

    def _envelope(self, topic: str, event: Event) -> Event:
        return {"type": "event", "origin": self._origin, "topic": topic, "event": event}

    def _publish_on_loop(self, topic: str, event: Event) -> None:
        self._deliver(topic, event)
        if self._layer is not None and not self._outbox.full():
            self._outbox.put_nowait(self._envelope(topic, event))

    def _deliver(self, topic: str, event: Event) -> None:
        for listener in tuple(self._listeners.get(topic, ())):
            try:
                listener(event)
            except Exception:
                logger.exception("A listener on %s failed", topic)

    async def _relay(self) -> None:
        spawn(self._send_outbox())
        while True:
            try:
                channel = await self._layer.new_channel()
                break
            except Exception as error:
                await self._pause_after(error)
        spawn(self._follow_topics(channel))
        while True:
            envelope = await self._layer.receive(channel)
            if envelope["origin"] != self._origin:
                self._deliver(envelope["topic"], envelope["event"])

    async def _send_outbox(self) -> None:
        while True:
            envelope = await self._outbox.get()
            try:
                await self._layer.group_send(envelope["topic"], envelope)
            except Exception as error:
                await self._pause_after(error)
                while not self._outbox.empty():  # stale by now
                    self._outbox.get_nowait()

    async def _follow_topics(self, channel: str) -> None:
        joined: set[str] = set()
        while True:
            self._topics_changed.clear()
            try:
                for topic in self._listeners.keys() - joined:
                    await self._layer.group_add(topic, channel)
                    joined.add(topic)
                for topic in joined - self._listeners.keys():
                    await self._layer.group_discard(topic, channel)
                    joined.remove(topic)
            except Exception as error:
                await self._pause_after(error)
            else:
                await self._topics_changed.wait()

    @staticmethod
    async def _pause_after(error: Exception) -> None:
        logger.warning(
            "Redis cannot be reached (%s); boards catch up from the database", type(error).__name__
        )
        await asyncio.sleep(RETRY_SECONDS)


hub = Hub()


def notify(topic: str, event: Event | None = None) -> None:
    """Publish once the current transaction has committed. Every write that others can see ends with this."""
    transaction.on_commit(lambda: hub.publish(topic, event or {}))
