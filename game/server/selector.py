"""Lets the server's event loop watch any number of sockets on Windows.

There daphne needs a loop built on `select`, which raises above 512 sockets and so ends the server. A browser holds up
to eight, so one class could do that.
"""

import math
import select
import selectors
import sys
import time
from collections.abc import Iterable

SOCKETS_AT_ONCE = 500
POLL_SECONDS = 0.001


class PiecewiseSelector(selectors.SelectSelector):
    """One call can wait for only one piece of the sockets, so with several it asks each in turn."""

    def _select(
        self, readers: Iterable[int], writers: Iterable[int], _errors: object, timeout: float | None = None
    ) -> tuple[list[int], list[int], list[int]]:
        reading, writing = list(readers), list(writers)
        starts = range(0, max(len(reading), len(writing), 1), SOCKETS_AT_ONCE)
        wait = timeout if len(starts) == 1 else 0
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while True:
            readable, writable = [], []
            for start in starts:
                piece = slice(start, start + SOCKETS_AT_ONCE)
                # Windows reports a failed connection only in the third list.
                found = select.select(reading[piece], writing[piece], writing[piece], wait)
                readable += found[0]
                writable += found[1] + found[2]
            if readable or writable or len(starts) == 1 or time.monotonic() >= deadline:
                return readable, writable, []
            time.sleep(POLL_SECONDS)


def lift_socket_limit() -> None:
    """Call before importing daphne's server, which makes the loop."""
    if sys.platform == "win32":
        selectors.DefaultSelector = PiecewiseSelector  # type: ignore[misc, assignment]
