"""The throwaway server processes, and what they use."""

import asyncio
import contextlib
import os
import re
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import psutil

from game.operations.addresses import claim_port
from game.operations.children import PARENT_VARIABLE
from game.rehearsal.browser import Browser
from game.rehearsal.plan import RehearsalError
from game.rehearsal.site import LOOPBACK, Site

START_SECONDS = 180
POLL_SECONDS = 0.1
LOGGED_ERROR = re.compile(r"^\S+ \S+ (?:ERROR|CRITICAL) (.{1,120})", re.MULTILINE)


class ServerProcess:
    """`sspgame serve` with this process's environment. It ends with this process, however that ends."""

    def __init__(self, folder: Path, *, with_worker: bool) -> None:
        self.port = claim_port(LOOPBACK, 0)
        self._log = folder / f"server-{self.port}.log"
        self._flags = ["--port", str(self.port), *([] if with_worker else ["--no-worker"])]
        self._process: subprocess.Popen[bytes] | None = None
        self._cpu_seconds: dict[int, float] = {}  # by process ID, since a killed one no longer tells

    def start(self) -> None:
        with self._log.open("ab") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-m", "sspgame", "serve", *self._flags],
                env={**os.environ, PARENT_VARIABLE: str(os.getpid())},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=log,
                start_new_session=True,
            )

    async def wait_until_up(self) -> None:
        deadline = time.monotonic() + START_SECONDS
        with contextlib.closing(Browser(Site([self.port]))) as browser:
            while self._process and self._process.poll() is None and time.monotonic() < deadline:
                with contextlib.suppress(OSError, RehearsalError):
                    await browser.get("/healthz")
                    return
                await asyncio.sleep(POLL_SECONDS)
        last_words = self._log.read_text(errors="replace").strip().rpartition("\n")[2]
        raise RehearsalError(f"The server did not start. {last_words}")

    def kill(self) -> None:
        for process in self._family():
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        if self._process:
            self._process.wait()

    def usage(self) -> tuple[int, float]:
        """Bytes of resident memory now, and seconds of CPU so far. Both include the worker."""
        memory = 0
        for process in self._family():
            with contextlib.suppress(psutil.Error):
                memory += process.memory_info().rss
                self._cpu_seconds[process.pid] = sum(process.cpu_times()[:2])
        return memory, sum(self._cpu_seconds.values())

    def logged_errors(self) -> Counter[str]:
        lines = LOGGED_ERROR.findall(self._log.read_text(errors="replace"))
        return Counter(f"the server logged: {line}" for line in lines)

    def _family(self) -> list[psutil.Process]:
        with contextlib.suppress(psutil.NoSuchProcess):
            if self._process and self._process.poll() is None:
                head = psutil.Process(self._process.pid)
                return [head, *head.children(recursive=True)]
        return []
