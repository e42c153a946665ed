import sys

from django.conf import settings

from tests.support.servers import Server

# The server as on Windows, but with a `select` that gives up above eight sockets.
AS_ON_WINDOWS = """
import select, selectors, sys, types
from game.server import selector
from sspgame.cli import main

def limited(readers, writers, errors, timeout, real=select.select):
    if max(len(readers), len(writers)) > 8:
        raise ValueError("too many file descriptors in select()")
    return real(readers, writers, errors, timeout)

selectors.DefaultSelector = selectors.SelectSelector
selectors.SelectSelector._select = staticmethod(limited)
select.select = limited
selector.SOCKETS_AT_ONCE = 8
selector.sys = types.SimpleNamespace(platform="win32")
main(sys.argv[1:])
"""


class WindowsServer(Server):
    def command(self):
        return [sys.executable, "-c", AS_ON_WINDOWS, "serve", "--port", str(self.port), *self.flags]


def test_the_server_holds_more_sockets_than_select_takes(open_socket):
    with WindowsServer(settings.DATA_DIR) as server:
        sockets = [open_socket("/ws/hall/", url=server.url) for _ in range(30)]
        for socket in sockets:
            socket.send(type="ping")
        for socket in sockets:
            assert socket.receive("pong")["now"] > 0
        assert "Traceback" not in server.log()
