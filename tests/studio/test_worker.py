"""Real workers with data folders of their own, so that they share nothing with the server but PostgreSQL."""

import sys
from contextlib import suppress

import psutil
import pytest

from scoring.catalog import shipped
from tests.support.networks import ROOT, grid
from tests.support.servers import Server, environment_for, need, wait_until
from tests.support.visitors import Visitor

PATIENCE = 240  # builds have the lowest priority, and other tests run beside them


@pytest.fixture
def database(postgres):
    return postgres.new_database()


@pytest.fixture
def start_worker(database, tmp_path):
    workers = []

    def start(*flags):
        environment = environment_for(tmp_path / f"worker-{len(workers)}", DATABASE_URL=database)
        command = [sys.executable, "-m", "sspgame", "worker", *flags]
        workers.append(psutil.Popen(command, cwd=ROOT, env=environment))
        return workers[-1]

    yield start
    for worker in workers:
        if worker.poll() is None:
            worker.kill()
            worker.wait()


def builders(worker):
    """Its other children make towns."""
    with suppress(psutil.Error):
        return [child for child in worker.children() if "scoring.sandbox.child" in child.cmdline()]


def test_a_worker_elsewhere_cancels_stops_and_builds(database, start_worker, tmp_path):
    need(sys.platform != "win32", "POSIX signals")
    with Server(tmp_path / "web", DATABASE_URL=database) as server, Visitor(server.url) as host:
        host.become_host(server)
        url = host.post("/studio/upload/", files={"file": ("large.inp", grid(45))}).json()["url"]
        worker = start_worker()

        def build():
            return host.get(f"{url}build/").json()["build"]

        host.post(f"{url}build/")
        [child] = wait_until(lambda: builders(worker), PATIENCE)
        wait_until(lambda: child.nice() == 19)
        host.post(f"{url}build/cancel/")
        wait_until(lambda: not child.is_running())
        assert build()["state"] == "cancelled"

        host.post(f"{url}build/")
        [child] = wait_until(lambda: builders(worker), PATIENCE)
        worker.terminate()
        assert worker.wait(30) == 0
        assert "its worker stopped" in build()["problem"]
        wait_until(lambda: not child.is_running())

        # A new goal is the shortest build there is.
        files = {"file": ("grid.ssplevel", shipped()[0].path.read_bytes())}
        url = host.post("/studio/upload/", files=files).json()["url"]
        settings = host.get(f"{url}state/").json()["settings"] | {"goal": 60}
        headers = {"X-CSRFToken": host.http.cookies["csrftoken"]}
        host.http.post(f"{url}state/", json={"settings": settings}, headers=headers)
        host.post(f"{url}build/")
        assert start_worker("--until-idle").wait(PATIENCE) == 0
        assert build()["state"] == "done"
        choice = {"revision": 1, "audience": "everybody"}
        assert (
            host.http.post(f"{url}publish/", json=choice, headers=headers).json()["audience"] == "everybody"
        )
        slug = url.split("/")[-2]
        assert host.play(slug).move(add=["J-05"])["sensors"] == ["J-05"]
        assert host.get(f"/levels/{slug}/map.json").json()["star_scores"][0] == 60

        if sys.platform == "linux":
            loaded = [part.path for part in psutil.Process(server.process.pid).memory_maps()]
            assert not [path for path in loaded if "epanet" in path]
        assert host.post(f"{url}delete/").status_code == 302
        assert host.get(f"/levels/{slug}/map.json").status_code == 404
    assert "Traceback" not in server.log()
