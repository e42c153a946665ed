import re
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest
from websockets.exceptions import ConnectionClosed

from game.common.http import MAX_BODY_BYTES
from game.operations import addresses
from tests.support.servers import Server, need, sspgame, wait_until
from tests.support.visitors import Visitor


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def worker_of(server, *, after=None):
    family = psutil.Process(server.process.pid)
    return wait_until(lambda: [child for child in family.children() if child != after])[0]


def test_a_first_start_is_safe_and_ctrl_c_stops_everything(tmp_path):
    need(sys.platform != "win32", "POSIX signals")
    with Server(tmp_path, worker=True, SSP_LOG_LEVEL="info") as server, Visitor(server.url) as host:
        listening = [
            c.laddr.ip for c in psutil.Process(server.process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert listening == ["127.0.0.1"]
        assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0
        assert host.get("/", headers={"Host": "example.org"}).status_code == 400
        token = re.search(r"/invitation/([\w-]+)/", server.log())[1]
        host.become_host(server)
        host.play("poulakis")

        first = worker_of(server)
        first.kill()
        second = worker_of(server, after=first)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
        assert has_ended(second)
    log = server.log()
    assert "POST /invitation/<slug:token>/ 302" in log
    assert log.count(token) == 1
    assert "Traceback" not in log


def test_the_worker_does_not_outlive_a_killed_server(data_dir):
    with Server(data_dir, worker=True) as server:
        worker = worker_of(server)
    assert wait_until(lambda: has_ended(worker))


def test_lan_shows_the_room_its_address(data_dir):
    need(addresses.lan_addresses(), "a network adapter")
    with Server(data_dir, "--lan") as server, Visitor(server.url) as host:
        room = f"{addresses.lan_addresses()[0]}:{server.port}"
        assert f"http://{room}/" in server.log()
        assert "█" in server.log()
        assert host.get("/", headers={"Host": room}).status_code == 200
        host.become_host(server)
        host.post("/teachers/")
        assert f"http://{room}/invitation/" in host.get("/teachers/").text
        assert f"Phones use http://{room}/" in sspgame(data_dir, "doctor", "--port", server.port).stdout
        server.process.terminate()
        assert server.process.wait(30) == 0 or sys.platform == "win32"


def test_a_port_in_use_is_one_clear_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = sspgame(tmp_path, "--port", taken.getsockname()[1])
    assert result.returncode == 1
    assert re.fullmatch(r"sspgame: Port \d+ is in use.*--port.\n", result.stderr)


def test_static_files_are_compressed_and_kept_only_under_their_version(server):
    with Visitor(server.url) as visitor:
        page = visitor.get("/login/")
        assert page.headers["Content-Encoding"] == "gzip"
        script = re.search(r"/static/[0-9a-f]{12}/js/site.js", page.text)[0]
        current, old = visitor.get(script), visitor.get("/static/000000000000/js/site.js")
        assert "immutable" in current.headers["Cache-Control"]
        assert current.headers["Content-Encoding"] == "gzip"
        assert current.headers["Content-Type"].startswith("text/javascript")
        assert (old.headers["Cache-Control"], old.text) == ("no-cache", current.text)
        assert visitor.get("/static/%2e%2e/pyproject.toml").status_code == 404


def test_bodies_and_messages_have_limits(server):
    with Visitor(server.url) as visitor:
        # A large body within the limit arrives whole: its last field is read.
        large = visitor.post(
            "/login/", files={"file": bytes(3_000_000), "username": (None, "the-last-field")}
        )
        assert "the-last-field" in large.text
        too_large = visitor.post("/login/", files={"file": bytes(MAX_BODY_BYTES)})
        assert (too_large.status_code, "32 MB" in too_large.text) == (413, True)
        assert visitor.post("/login/", username="x" * 3_000_000).status_code == 400

        hall = visitor.socket("/ws/hall/")
        with pytest.raises(ConnectionClosed):
            hall.send(type="x" * 300_000)
            hall.receive("nothing more")


def test_a_crowd_of_requests_all_get_their_turn(server):
    with Visitor(server.url) as visitor, ThreadPoolExecutor(40) as pool:
        assert set(pool.map(lambda _: visitor.get("/healthz").text, range(80))) == {"ok\n"}


BREAKS_OFF = """
import sys
from game.server.daphne_server import GameServer

async def application(scope, receive, send):
    await send({"type": "http.response.start", "status": 200, "headers": []})
    await send({"type": "http.response.body", "body": b"a,b", "more_body": scope["path"] != "/healthz"})
    assert scope["path"] == "/healthz"

GameServer(application, "127.0.0.1", int(sys.argv[1]), lambda: None).run()
"""


def test_a_download_that_breaks_off_does_not_look_complete(tmp_path):
    server = Server(tmp_path, DJANGO_SETTINGS_MODULE="sspgame.settings")
    server.command = lambda: [sys.executable, "-c", BREAKS_OFF, str(server.port)]
    with server, Visitor(server.url) as visitor, pytest.raises((httpx.ReadError, httpx.RemoteProtocolError)):
        visitor.get("/export.csv")
