"""The part of a browser that a server notices: cookies, redirects, a cache, and everything that a page loads.

A full HTTP client costs more than the server's answer, and the bots share the server's cores.
"""

import asyncio
import gzip
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, cast
from urllib.parse import urlencode, urljoin

from httptools import HttpResponseParser

from game.rehearsal.plan import RehearsalError
from game.rehearsal.site import Site

PATIENCE_SECONDS = 120
LINKED = re.compile(r"<(?:link|script|img|use)\b[^>]*?\b(?:href|src)=\"(/[^\"#]+)")
IMPORTED = re.compile(r"^(?:import|export)\b[^;(]*?\"(\.[^\"]+)\";", re.MULTILINE)


@dataclass(frozen=True)
class Response:
    status: int
    headers: dict[bytes, bytes]
    cookies: list[str]
    body: bytes

    @property
    def text(self) -> str:
        is_packed = self.headers.get(b"content-encoding") == b"gzip"
        return (gzip.decompress(self.body) if is_packed else self.body).decode()

    def json(self) -> Any:
        return json.loads(self.text)


class Browser:
    def __init__(self, site: Site, cookies: dict[str, str] | None = None, *, is_cached: bool = False) -> None:
        self.site = site
        self.cookies = dict(cookies or {})
        self._is_cached = is_cached
        self._kept: set[str] = set()
        self._on_page: set[str] = set()
        self._connection: _Connection | None = None

    @property
    def cookie_header(self) -> str:
        return "; ".join(f"{name}={value}" for name, value in self.cookies.items())

    async def visit(self, path: str, form: dict[str, str] | None = None) -> None:
        """Open a page or post its form, and load what the page that results refers to."""
        if form is None:
            response = await self.get(path)
        else:
            response = await self._post(path, urlencode(form), "application/x-www-form-urlencoded")
        while location := response.headers.get(b"location"):
            response = await self.get(location.decode())
        self._on_page = set()
        await self.load(LINKED.findall(response.text))

    async def load(self, assets: Iterable[str]) -> None:
        """Load these files and all that they import, unless the open page has them already."""
        waiting = list(assets)
        while waiting:
            if (asset := waiting.pop()) not in self._on_page:
                self._on_page.add(asset)
                waiting += await self._load(asset)

    async def get(self, path: str) -> Response:
        return await self._request("GET", path, [], b"")

    async def post_json(self, path: str, value: object) -> Response:
        return await self._post(path, json.dumps(value), "application/json")

    def close(self) -> None:
        if self._connection:
            self._connection.transport.abort()

    async def _load(self, path: str) -> tuple[str, ...]:
        """Returns the modules that this file imports."""
        if path in self._kept or (self._is_cached and path.startswith("/static/")):
            return ()
        response = await self.get(path)
        if b"immutable" in response.headers.get(b"cache-control", b""):
            self._kept.add(path)
        is_packed = response.headers.get(b"content-encoding") == b"gzip"
        return _imports(path, response.body, is_packed) if path.startswith("/static/") else ()

    async def _post(self, path: str, body: str, content_type: str) -> Response:
        headers = [
            ("Content-Type", content_type),
            ("Content-Length", str(len(body.encode()))),
            ("Origin", self.site.origin),
            ("X-CSRFToken", self.cookies.get("csrftoken", "")),
        ]
        return await self._request("POST", path, headers, body.encode())

    async def _request(self, method: str, path: str, headers: list[tuple[str, str]], body: bytes) -> Response:
        headers = [("Host", self.site.host), ("Accept-Encoding", "gzip"), *headers]
        if self.cookies:
            headers.append(("Cookie", self.cookie_header))
        head = "".join(f"{name}: {value}\r\n" for name, value in headers)
        async with asyncio.timeout(PATIENCE_SECONDS):
            if self._connection is None or not self._connection.is_idle:
                self.close()
                self._connection = await self.site.connect(lambda: _Connection(self.site))
            response = await self._connection.exchange(
                f"{method} {path} HTTP/1.1\r\n{head}\r\n".encode() + body
            )
        for cookie in response.cookies:
            name, _equals, value = cookie.partition(";")[0].partition("=")
            self.cookies[name] = value
        if response.status >= 400:
            raise RehearsalError(f"{method} {re.sub('[0-9]+', 'N', path)} answered {response.status}")
        return response


@cache
def _imports(path: str, body: bytes, is_packed: bool) -> tuple[str, ...]:
    if not path.endswith(".js"):
        return ()
    source = (gzip.decompress(body) if is_packed else body).decode()
    return tuple(urljoin(path, module) for module in IMPORTED.findall(source))


class _Connection(asyncio.Protocol):
    """The parser calls the `on_` methods."""

    transport: asyncio.Transport
    _answer: asyncio.Future[Response] | None = None

    def __init__(self, site: Site) -> None:
        self._site = site
        self._parser = HttpResponseParser(self)

    @property
    def is_idle(self) -> bool:
        return self._answer is None and not self.transport.is_closing()

    async def exchange(self, request: bytes) -> Response:
        self._answer = asyncio.get_running_loop().create_future()
        self._headers: list[tuple[bytes, bytes]] = []
        self._chunks: list[bytes] = []
        self._site.bytes_up += len(request)
        self.transport.write(request)
        return await self._answer

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        self._site.bytes_down += len(data)
        self._parser.feed_data(data)

    def on_header(self, name: bytes, value: bytes) -> None:
        self._headers.append((name.lower(), value))

    def on_body(self, body: bytes) -> None:
        self._chunks.append(body)

    def on_message_complete(self) -> None:
        if not self._parser.should_keep_alive():
            self.transport.close()
        if self._answer and not self._answer.done():
            cookies = [value.decode() for name, value in self._headers if name == b"set-cookie"]
            status = self._parser.get_status_code()
            self._answer.set_result(Response(status, dict(self._headers), cookies, b"".join(self._chunks)))
            self._answer = None

    def connection_lost(self, error: Exception | None) -> None:
        if self._answer and not self._answer.done():
            self._answer.set_exception(ConnectionError("the server closed a request's connection"))
