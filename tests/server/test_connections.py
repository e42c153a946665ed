"""The shortcut for static files must never answer in another request's place."""

import socket

import h11
import pytest

from game.server.connections import plain_answer, write_now

STYLES = b"GET /static/css/base.css HTTP/1.1\r\nHost: localhost\r\n"


@pytest.mark.parametrize(
    "request_",
    [
        STYLES,
        STYLES + b"Content-Length: 4\r\n\r\n",
        STYLES + b"Transfer-Encoding: chunked\r\n\r\n",
        STYLES + b"Connection: Close\r\n\r\n",
        STYLES + b"X: folded\r\n line\r\n\r\n",
        STYLES + b"\r\n" + STYLES + b"\r\n",
        STYLES.replace(b"css/base.css", b"../pyproject.toml") + b"\r\n",
    ],
)
def test_all_but_the_plainest_requests_take_the_usual_way(request_):
    assert plain_answer(STYLES + b"\r\n").startswith(b"HTTP/1.1 200 OK\r\n")
    assert plain_answer(request_) is None


def test_a_body_that_looks_like_a_request_is_a_body(server):
    body = STYLES + b"\r\n"
    http = h11.Connection(h11.CLIENT)
    headers = [("Host", "localhost"), ("Content-Length", str(len(body))), ("Expect", "100-continue")]
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as connection:

        def status_after(event):
            connection.sendall(http.send(event))
            while (reply := http.next_event()) is h11.NEED_DATA:
                http.receive_data(connection.recv(65_536))
            return reply.status_code

        assert status_after(h11.Request(method="POST", target="/healthz", headers=headers)) == 100
        assert status_after(h11.Data(body)) == 403


def test_writing_at_once_keeps_the_order():
    class Transport:
        connected, dataBuffer, _tempDataLen, sent, queued = True, b"", 0, b"", b""

        def writeSomeData(self, data):
            self.sent += data[:4]
            return len(data[:4])

        def write(self, data):
            self.queued += data
            self._tempDataLen += len(data)

    transport = Transport()
    for data in (b"ab", b"cdefgh", b"i"):
        write_now(transport, data)
    assert (transport.sent, transport.queued) == (b"abcdef", b"ghi")
