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

import scoring
from game.levels.variants import apply_variant
from scoring.bundle import read_bundle
from scoring.messages import ScoringError

BUNDLES_IN_MEMORY = 6

_built_levels: OrderedDict[str, scoring.Level] = OrderedDict()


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
    if digest not in _built_levels:
        if data is None:
            raise BundleWanted
        _built_levels[digest] = read_bundle(data)
        if len(_built_levels) > BUNDLES_IN_MEMORY:
            _built_levels.popitem(last=False)
    _built_levels.move_to_end(digest)
    built_level = _built_levels[digest] if variant is None else apply_variant(_built_levels[digest], variant)
    try:
        return function(built_level, *args), None
    except ScoringError as error:
        return None, error.message
