"""A websocket that behaves as static/js/lib/socket.js does: it pings, gives up on silence, and comes back."""

import asyncio
import json
import random
from collections.abc import Callable
from typing import Any, cast

from websockets.client import ClientProtocol
from websockets.frames import Frame, Opcode
from websockets.protocol import State
from websockets.typing import Origin
from websockets.uri import parse_uri

from game.rehearsal.browser import Browser

Message = dict[str, Any]

PING_EVERY_SECONDS = 10
PONG_WITHIN_SECONDS = 5
LONGEST_WAIT_SECONDS = 3
CLOSE_REFUSED = 4403


class LiveSocket:
    """`hear` gets the server's messages, an `open` on each connection, and a `lost` with its `reason`."""

    def __init__(self, browser: Browser, path: str, hear: Callable[[Message], None]) -> None:
        self._browser = browser
        self._path = path
        self._hear = hear
        self._wire: _Wire | None = None
        self._failures = 0
        self._silence: asyncio.TimerHandle | None = None
        self._task = asyncio.create_task(self._stay_connected())

    def send(self, message: Message) -> None:
        """Without a connection, nothing leaves."""
        if self._wire:
            self._wire.send(json.dumps(message, separators=(",", ":")))

    def drop(self) -> None:
        """Lose the connection without a goodbye, as on bad Wi-Fi."""
        if self._wire:
            self._wire.end("dropped")

    def close(self) -> None:
        self._task.cancel()

    async def _stay_connected(self) -> None:
        while True:
            try:
                reason = await self._hold_connection()
            except OSError:
                reason = "unreachable"
            self._hear({"type": "lost", "reason": reason})
            if reason == "refused":
                return
            await asyncio.sleep(min(LONGEST_WAIT_SECONDS, 0.25 * 2**self._failures) * random.uniform(0.5, 1))
            self._failures = min(self._failures + 1, 10)

    async def _hold_connection(self) -> str:
        wire = self._wire = await self._browser.site.connect(
            lambda: _Wire(self._browser, self._path, self._receive)
        )
        self._expect_within(2 * PONG_WITHIN_SECONDS)
        try:
            while not (await asyncio.wait([wire.ended], timeout=PING_EVERY_SECONDS))[0]:
                if self._silence is None:
                    self._ping()
            return wire.ended.result()
        finally:
            self._expect_within(None)
            wire.end("closed")
            self._wire = None

    def _receive(self, message: Message) -> None:
        if message["type"] == "open":
            self._ping()
        elif message["type"] != "error":
            self._failures = 0
        if message["type"] == "pong":
            self._expect_within(None)
        else:
            self._hear(message)

    def _ping(self) -> None:
        self.send({"type": "ping"})
        self._expect_within(PONG_WITHIN_SECONDS)

    def _expect_within(self, seconds: float | None) -> None:
        if self._silence:
            self._silence.cancel()
        self._silence = None
        if seconds and self._wire:
            self._silence = asyncio.get_running_loop().call_later(seconds, self._wire.end, "silent")


class _Wire(asyncio.Protocol):
    """One connection. The library's own asyncio client would cost several times as much a message."""

    def __init__(self, browser: Browser, path: str, hear: Callable[[Message], None]) -> None:
        self.ended: asyncio.Future[str] = asyncio.get_running_loop().create_future()
        self._site = browser.site
        self._hear = hear
        address = parse_uri(self._site.origin.replace("http", "ws", 1) + path)
        self._protocol = ClientProtocol(address, origin=Origin(self._site.origin), max_size=None)
        request = self._protocol.connect()
        request.headers["Cookie"] = browser.cookie_header
        self._protocol.send_request(request)

    def send(self, text: str) -> None:
        if self._protocol.state is State.OPEN and not self.ended.done():
            self._protocol.send_text(text.encode())
            self._flush()

    def end(self, reason: str) -> None:
        if not self.ended.done():
            self.ended.set_result(reason)
            self._transport.abort()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._flush()

    def data_received(self, data: bytes) -> None:
        self._site.bytes_down += len(data)
        self._protocol.receive_data(data)
        self._flush()
        for event in self._protocol.events_received():
            if self._protocol.handshake_exc:
                self.end("unreachable")
            elif not isinstance(event, Frame):
                self._hear({"type": "open"})
            elif event.opcode is Opcode.TEXT:
                self._hear(json.loads(bytes(event.data)))
        if close := self._protocol.close_rcvd:
            self.end("refused" if close.code == CLOSE_REFUSED else "closed")

    def connection_lost(self, error: Exception | None) -> None:
        self.end("closed")

    def _flush(self) -> None:
        for data in self._protocol.data_to_send():
            self._site.bytes_up += len(data)
            self._transport.write(data)
