"""What a process must ask of its system and its interpreter to hold a full hall."""

import contextlib
import gc
import sys

WANTED_OPEN_FILES = 65_536
YOUNG_OBJECTS = 10_000
SOCKETS_A_SWEEP = 1_000


def raise_open_files_limit() -> None:
    """Every player holds a socket, and macOS allows 256 unless asked."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        for wanted in (WANTED_OPEN_FILES, hard, 10_240):
            with contextlib.suppress(ValueError, OSError):
                if 0 <= soft < wanted <= WANTED_OPEN_FILES:
                    resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
                    return


def shorten_pauses() -> None:
    """Call once everything is imported."""
    # The collector need not look at the libraries again, nor at a board that is gone in half a second.
    gc.freeze()
    gc.set_threshold(YOUNG_OBJECTS)


class SocketSweeper:
    """A closed socket leaves reference cycles that are old, and the collector would let some 100 MB of them gather."""

    def __init__(self) -> None:
        self._closed = 0

    def note_closed(self, still_open: int) -> None:
        # A sweep pauses everybody, and longer in a fuller room. So it waits until a roomful has closed.
        self._closed += 1
        if self._closed >= max(SOCKETS_A_SWEEP, still_open):
            self._closed = 0
            gc.collect()
