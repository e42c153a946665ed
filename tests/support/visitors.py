"""A player who knows a server only from outside, as a browser does. For servers with data of their own."""

import asyncio
import json
import re
import ssl
from contextlib import ExitStack
from functools import cache, cached_property

import httpx
from anyio.from_thread import start_blocking_portal
from websockets.asyncio.client import connect

from tests.support.game import Socket

PASSWORD = "correct horse battery"


@cache
def _no_certificates():
    """Loading the system's would cost more than most tests."""
    return ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


class _BlockingConnection:
    """Blocking calls to a websocket that only its event loop's thread touches.

    The library's threaded client reads a TLS socket on one thread while it writes on another, which OpenSSL does
    not allow. Under TLS 1.3 the opening request is then sometimes never sent.
    """

    def __init__(self, portal, connection):
        self._portal, self._connection = portal, connection

    def send(self, text):
        self._portal.call(self._connection.send, text)

    def recv(self, timeout):
        return self._portal.call(asyncio.wait_for, self._connection.recv(), timeout)


class Visitor(ExitStack):
    def __init__(self, url, tls=None, **headers):
        super().__init__()
        self.url = url
        self._tls = tls
        options = {"trust_env": False, "timeout": 60, "verify": tls or _no_certificates()}
        self.http = self.enter_context(
            httpx.Client(base_url=url, headers={"Origin": url, **headers}, **options)
        )

    def get(self, path, **options):
        return self.http.get(path, **options)

    def post(self, path, files=None, **fields):
        if "csrftoken" not in self.http.cookies:
            self.get("/login/")
        return self.http.post(
            path, data=fields, files=files, headers={"X-CSRFToken": self.http.cookies["csrftoken"]}
        )

    def register(self, username, path="/register/"):
        response = self.post(
            path, username=username, nickname=username.title(), password=PASSWORD, password_again=PASSWORD
        )
        assert response.status_code == 302, response.text

    def become_host(self, server):
        self.register("host", re.search(r"/invitation/[\w-]+/", server.log())[0])

    def socket(self, path):
        headers = {"Cookie": "; ".join(f"{name}={value}" for name, value in self.http.cookies.items())}
        options = {"origin": self.url, "ssl": self._tls, "proxy": None, "max_queue": None, "open_timeout": 60}
        address = self.url.replace("http", "ws", 1) + path
        opening = connect(address, additional_headers=headers, **options)
        connection = self.enter_context(self._portal.wrap_async_context_manager(opening))
        return Socket(_BlockingConnection(self._portal, connection))

    @cached_property
    def _portal(self):
        return self.enter_context(start_blocking_portal())

    def setup(self, path):
        """The data that a page hands to its script."""
        page = self.get(path, follow_redirects=True).raise_for_status().text
        return json.loads(re.search(r'<script id="setup" type="application/json">(.*?)</script>', page)[1])

    def play(self, slug):
        """The run's socket, with its first message as `state`."""
        socket = self.socket(f"/ws/runs/{self.setup(f'/play/{slug}/')['run']}/")
        socket.state = socket.receive("state")
        return socket

    def hall(self, slug):
        return self.socket(f"/ws/hall/{slug}/").receive("hall")


@cache
def best_sensors(slug):
    from scoring import catalog
    from scoring.bundle import read_bundle

    [shipped] = [level for level in catalog.shipped() if level.slug == slug]
    return list(read_bundle(shipped.path.read_bytes()).best.sensors)
