"""The child process's side of `computing`. No Django here."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections import OrderedDict
from collections.abc import Callable
from typing import Any

import psutil

from game.levels.variants import apply_variant
from scoring.bundle import read_bundle
from scoring.level import Level as Puzzle
from scoring.messages import ScoringError

BUNDLES_IN_MEMORY = 6

_puzzles: OrderedDict[str, Puzzle] = OrderedDict()


class BundleWanted(Exception):
    """This child has not seen the bundle yet."""


def start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server ends its children
    with contextlib.suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 5))
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def call(
    digest: str, data: bytes | None, variant: Any, function: Callable[..., Any], args: tuple[Any, ...]
) -> Any:
    """Returns the function's result, or the Message of its ScoringError, which itself does not survive pickling."""
    if digest not in _puzzles:
        if data is None:
            raise BundleWanted
        _puzzles[digest] = read_bundle(data)
        if len(_puzzles) > BUNDLES_IN_MEMORY:
            _puzzles.popitem(last=False)
    _puzzles.move_to_end(digest)
    puzzle = _puzzles[digest] if variant is None else apply_variant(_puzzles[digest], variant)
    try:
        return function(puzzle, *args), None
    except ScoringError as error:
        return None, error.message
