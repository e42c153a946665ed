"""Real server processes on loopback."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pytest

from tests.support.protocol import BREACH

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


def environment_for(data_dir, **variables):
    """For a process that uses the real settings, on this data folder."""
    hidden = ("DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE")
    inherited = {name: value for name, value in os.environ.items() if name not in hidden}
    return {**inherited, "SSP_DATA_DIR": str(data_dir), **variables}


def sspgame(data_dir, *arguments, **variables):
    """Run the command to its end."""
    return subprocess.run(
        [sys.executable, "-m", "sspgame", *map(str, arguments)],
        cwd=ROOT,
        env=environment_for(data_dir, **variables),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=180,
        check=False,
    )


class Server:
    """`sspgame serve` on a free port, with its messages checked. Keywords in capitals are environment variables."""

    def __init__(self, data_dir, *flags, worker=False, **environment):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.flags = [*flags] if worker else [*flags, "--no-worker"]
        self.environment = environment_for(data_dir, **environment)
        Path(data_dir).mkdir(parents=True, exist_ok=True)
        self.log_path = Path(data_dir) / f"server-{self.port}.log"
        self.folder = ROOT
        self._log_start = 0

    def command(self):
        return [
            sys.executable,
            "-m",
            "tests.support.protocol",
            "serve",
            "--port",
            str(self.port),
            *self.flags,
        ]

    def start(self):
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                self.command(), cwd=self.folder, env=self.environment, stdout=log, stderr=log
            )
        try:
            wait_until(self._answers, seconds=90)
        except BaseException:
            self.kill()
            raise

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
            # Plain HTTP has nothing to verify, and loading the certificates costs more than the request.
            return httpx.get(f"{self.url}/healthz", trust_env=False, verify=False).is_success
        except httpx.TransportError:
            return False

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()
        assert BREACH not in self.log(), self.log()
