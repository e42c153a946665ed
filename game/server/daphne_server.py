"""Daphne, with the limits that it lacks. Importing this installs Twisted's reactor."""

import asyncio
import io
import math
from collections.abc import Callable
from typing import IO, Any

from daphne.server import Server  # isort: skip  (it must choose the reactor before anything else does)
from daphne.http_protocol import WebRequest
from twisted.internet.defer import Deferred

from game.common.http import max_body_bytes
from game.common.request_queue import Application
from game.server.connections import BoundedSocket, QuickChannel
from game.server.gateway import Scope
from game.server.limits import SocketSweeper

MAX_SOCKET_MESSAGE_BYTES = 256 * 1024  # above the sockets' own limit, which answers with a message
PING_SECONDS = 15
PONG_SECONDS = 30
BACKLOG = 2_048
CHUNK_BYTES = 256 * 1024


class BoundedRequest(WebRequest):  # type: ignore[misc]
    """Daphne would keep a body of any size, and then read all of it into memory."""

    content: IO[bytes]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs, parsePOSTFormSubmission=False)
        self.received = 0
        self.spooled: IO[bytes] | None = None
        self.writable = asyncio.Event()
        self.writable.set()

    def handleContentChunk(self, data: bytes) -> None:
        # The excess is read and dropped: a browser that is cut off shows an error of its own, not our page.
        self.received += len(data)
        if self.received <= self._limit():
            self.content.write(data)

    def process(self) -> Any:
        if self.received:
            self.requestHeaders.setRawHeaders("content-length", [str(self.received)])
        if self.received > CHUNK_BYTES:
            if self.received > self._limit():
                self.content.truncate(0)
            self.content.seek(0)
            self.spooled, self.content = self.content, io.BytesIO()
        return super().process()

    def handle_exception(self, exception: BaseException) -> None:
        if not self._response_started:
            super().handle_exception(exception)
        elif self.channel is not None:  # a download that broke off must not look complete
            self.transport.abortConnection()

    def _limit(self) -> int:
        # Twisted tells a request its path only after the body; its channel knows earlier.
        return max_body_bytes((self.path or self.channel._path).decode("latin-1"))

    # Twisted calls these three as the visitor's connection fills, drains and closes.
    def pauseProducing(self) -> None:
        self.writable.clear()

    def resumeProducing(self) -> None:
        self.writable.set()

    stopProducing = resumeProducing

    def connectionLost(self, reason: Any) -> None:
        self.writable.set()
        super().connectionLost(reason)


class GameServer(Server):  # type: ignore[misc]
    def __init__(self, application: Application, host: str, port: int, ready: Callable[[], None]) -> None:
        self._ready = ready
        self._sweeper = SocketSweeper()
        interface = host.replace(":", r"\:")
        super().__init__(
            _with_spooled_body(application),
            endpoints=[f"tcp:port={port}:interface={interface}:backlog={BACKLOG}"],
            ready_callable=self._configure,
            request_buffer_size=CHUNK_BYTES,
            ping_interval=math.inf,  # daphne pings only silent clients; see `_configure`
            ping_timeout=PONG_SECONDS,
            websocket_timeout=-1,  # a kiosk stays for days
            websocket_handshake_timeout=60,
            websocket_connect_timeout=60,
            websocket_max_message_size=MAX_SOCKET_MESSAGE_BYTES,
            websocket_max_frame_size=MAX_SOCKET_MESSAGE_BYTES,
            application_close_timeout=60,
            server_name="sspgame",
        )

    def _configure(self) -> None:
        if not self.listening_addresses:
            return
        self.ws_factory.protocol = BoundedSocket
        # Only an answered ping shows that a client still reads.
        self.ws_factory.autoPingInterval = PING_SECONDS
        self.ws_factory.autoPingRestartOnAnyTraffic = False
        self.http_factory.protocol = QuickChannel
        build = self.http_factory.buildProtocol

        def build_bounded(address: Any) -> Any:
            protocol = build(address)
            protocol.requestFactory = BoundedRequest
            return protocol

        self.http_factory.buildProtocol = build_bounded
        self._ready()

    def create_application(self, protocol: Any, scope: Scope) -> Any:
        if isinstance(protocol, BoundedRequest) and protocol.spooled:
            scope["spooled_body"] = protocol.spooled
        return super().create_application(protocol, scope)

    def protocol_disconnected(self, protocol: Any) -> None:
        super().protocol_disconnected(protocol)
        if isinstance(protocol, BoundedSocket):
            self._sweeper.note_closed(still_open=len(self.connections))

    async def handle_reply(self, protocol: Any, message: dict[str, Any]) -> None:
        """Make a streamed response wait for its reader, so that a long export never piles up in memory."""
        if isinstance(protocol, BoundedRequest) and protocol.channel is not None:
            if message.get("more_body"):
                if protocol.producer is None:
                    protocol.registerProducer(protocol, True)
                await protocol.writable.wait()
            elif protocol.producer is not None:
                protocol.unregisterProducer()
        await super().handle_reply(protocol, message)

    def kill_all_applications(self) -> Deferred[Any]:
        # The inherited version fails on a connection whose application has already ended.
        tasks = [
            task for details in self.connections.values() if (task := details.get("application_instance"))
        ]
        for task in tasks:
            task.cancel()
        return Deferred.fromFuture(asyncio.gather(*tasks, return_exceptions=True))


def _with_spooled_body(application: Application) -> Application:
    async def run(scope: Scope, receive: Any, send: Any) -> None:
        if (body := scope.pop("spooled_body", None)) is None:
            await application(scope, receive, send)
            return

        async def from_file() -> Any:
            if chunk := body.read(CHUNK_BYTES):
                await asyncio.sleep(0)
                return {"type": "http.request", "body": chunk, "more_body": True}
            return await receive()

        with body:
            await application(scope, from_file, send)

    return run
