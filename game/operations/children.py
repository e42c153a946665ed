"""A child process that is restarted when it dies, and that never outlives its parent."""

import contextlib
import logging
import os
import subprocess
import threading
import time
from collections.abc import Iterator, Sequence

PARENT_VARIABLE = "SSP_PARENT_PID"
POLL_SECONDS = 0.25
GRACE_SECONDS = 3
LONGEST_PAUSE_SECONDS = 60

logger = logging.getLogger(__name__)


@contextlib.contextmanager
def supervised(name: str, command: Sequence[str]) -> Iterator[None]:
    """Keep an `sspgame` command running for the length of the block."""
    stopping = threading.Event()
    thread = threading.Thread(target=_supervise, args=(name, command, stopping), daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()


def _supervise(name: str, command: Sequence[str], stopping: threading.Event) -> None:
    environment = {**os.environ, PARENT_VARIABLE: str(os.getpid())}
    pause = 1
    while not stopping.is_set():
        started = time.monotonic()
        # In a session of its own it gets no Ctrl-C, and so is stopped once, from here.
        child = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL, start_new_session=True)
        while child.poll() is None:
            if stopping.wait(POLL_SECONDS):
                _stop_family(child.pid)
                child.wait()
                return
        if time.monotonic() - started > LONGEST_PAUSE_SECONDS:
            pause = 1
        logger.warning("The %s ended with status %s; it starts again in %s s", name, child.returncode, pause)
        stopping.wait(pause)
        pause = min(2 * pause, LONGEST_PAUSE_SECONDS)


def end_with_parent() -> None:
    """In a supervised child, watch for a parent that was killed before it could stop us."""
    if parent_id := os.environ.pop(PARENT_VARIABLE, None):
        threading.Thread(target=_watch, args=(int(parent_id),), daemon=True).start()


def _watch(parent_id: int) -> None:
    import psutil

    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(POLL_SECONDS)
    for process in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()
    os._exit(1)


def _stop_family(process_id: int) -> None:
    import psutil

    with contextlib.suppress(psutil.NoSuchProcess):
        head = psutil.Process(process_id)
        family = [head, *head.children(recursive=True)]
        head.terminate()
        psutil.wait_procs([head], timeout=GRACE_SECONDS)
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
