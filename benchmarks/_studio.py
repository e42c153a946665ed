"""A real server with its worker on a throwaway folder, and a teacher who uses its studio."""

import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

import httpx

from sspgame.commands._django import setup_django


@contextmanager
def hosted_studio() -> Iterator[httpx.Client]:
    """This process can use the server's database too."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["SSP_DATA_DIR"] = folder
        for name in ("DATABASE_URL", "REDIS_URL", "SSP_PUBLIC_URL"):
            os.environ.pop(name, None)
        setup_django()
        from tests.support.game import make_player, session_cookie
        from tests.support.servers import Server

        cookies = {"sessionid": session_cookie(make_player(is_teacher=True))}
        with (
            Server(folder, worker=True) as server,
            httpx.Client(base_url=server.url, cookies=cookies, trust_env=False, timeout=120) as teacher,
        ):
            teacher.get("/studio/")
            teacher.headers["X-CSRFToken"] = teacher.cookies["csrftoken"]
            yield teacher


def build(teacher: httpx.Client, url: str) -> float:
    """Build a draft as it stands, asking as often as its page does. Gives the seconds taken."""
    started = time.perf_counter()
    state = teacher.post(f"{url}build/").raise_for_status().json()["build"]
    while state["state"] in ("waiting", "running"):
        time.sleep(0.6)
        state = teacher.get(f"{url}build/").json()["build"]
    if state["state"] != "done":
        raise SystemExit(f"The build ended as {state}")
    return time.perf_counter() - started
