"""Connections, with shortcuts for what a full hall does most: load static files, and hear news."""

import re
from functools import lru_cache
from typing import Any

from daphne.ws_protocol import WebSocketProtocol
from twisted.web.http import HTTPChannel

from game.server.static import static_response

MAX_UNSENT_BYTES = 2_000_000  # for one socket, beyond what the system holds
MAX_PLAIN_REQUEST_BYTES = 8_192
PLAIN_REQUEST = re.compile(rb"GET (/static/[\w./-]{1,200}) HTTP/1\.1\r\n((?:[\w-]+: [ -~]*\r\n)+)\r\n")
NOT_PLAIN = (b"content-length:", b"transfer-encoding:", b"upgrade:", b"connection: close")
ACCEPTS_GZIP = re.compile(rb"^accept-encoding: .*gzip", re.MULTILINE)


def write_now(transport: Any, data: bytes) -> None:
    """Twisted would first ask the event loop whether there is room, which costs more than the writing."""
    if transport.connected and not (transport.dataBuffer or transport._tempDataLen):
        written = transport.writeSomeData(data)
        if isinstance(written, int):  # else the connection is lost, which Twisted finds out below
            data = data[written:]
    transport.write(data)


class BoundedSocket(WebSocketProtocol):  # type: ignore[misc]
    """Daphne would keep any number of messages for a client that has stopped reading."""

    unsent = 0

    def sendMessage(self, payload: bytes, isBinary: bool = False) -> None:
        if self.state != self.STATE_OPEN:
            return  # it is closing, and its consumer hears of that in a moment
        # Twisted pauses the connection's producer when its buffer fills, and resumes it once that is empty.
        self.unsent = self.unsent + len(payload) if self.transport.producerPaused else 0
        if self.unsent > MAX_UNSENT_BYTES:
            self.dropConnection(abort=True)  # if it wakes, it reconnects and gets a whole snapshot
        else:
            # The inherited version would hold a large room's console to the limit for incoming messages.
            self.sendFrame(self.MESSAGE_TYPE_BINARY if isBinary else self.MESSAGE_TYPE_TEXT, payload)

    def sendData(self, data: bytes, sync: bool = False, chopsize: int | None = None) -> None:
        write_now(self.transport, data)


class QuickChannel(HTTPChannel):
    """Answers a plain request for a static file that arrives whole and alone. All else takes the usual way."""

    def dataReceived(self, data: bytes) -> None:
        if not (self.requests or self._buffer) and (answer := plain_answer(data)):
            self.resetTimeout()  # type: ignore[no-untyped-call]
            write_now(self.transport, answer)
        else:
            super().dataReceived(data)  # type: ignore[no-untyped-call]


def plain_answer(request: bytes) -> bytes | None:
    if len(request) > MAX_PLAIN_REQUEST_BYTES or not (match := PLAIN_REQUEST.fullmatch(request)):
        return None
    headers = match[2].lower()
    if any(header in headers for header in NOT_PLAIN):
        return None
    return _whole_response(match[1], b"gzip" if ACCEPTS_GZIP.search(headers) else b"")


@lru_cache(512)
def _whole_response(path: bytes, encoding: bytes) -> bytes | None:
    if not (found := static_response(path.decode(), encoding)):
        return None
    headers, body = found
    return b"\r\n".join([b"HTTP/1.1 200 OK", *map(b": ".join, headers), b"", body])
