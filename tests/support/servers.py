"""Real server processes on loopback."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pytest

ROOT = Path(__file__).resolve().parents[2]


def need(present, what):
    """Skip where something is absent, except in CI, which must have everything."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)
    return result


class Server:
    def __init__(self, data_dir, **environment):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = {**os.environ, "SSP_DATA_DIR": str(data_dir), **environment}
        for name in ("DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE"):
            self.environment.pop(name, None)
        self.log_path = Path(data_dir) / f"server-{self.port}.log"
        self._log_start = 0

    def command(self):
        return [sys.executable, "-m", "daphne", "-v", "0", "-p", str(self.port), "sspgame.asgi:application"]

    def start(self):
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                self.command(), cwd=ROOT, env=self.environment, stdout=log, stderr=log
            )
        wait_until(self._answers, seconds=90)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def log(self):
        return self.log_path.read_bytes()[self._log_start :].decode(errors="replace")

    def forget_log(self):
        self._log_start = self.log_path.stat().st_size

    def _answers(self):
        assert self.process.poll() is None, self.log()
        try:
            return httpx.get(f"{self.url}/static/logo.svg", trust_env=False).is_success
        except httpx.TransportError:
            return False

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()
