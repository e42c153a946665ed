"""Heavy work on a level, in child processes. On a thread it would hold the interpreter and stall every socket."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import cache
from typing import Any, Concatenate, TypeVar

from django.db import connection
from django.utils.translation import gettext_lazy as _

import scoring
from game.common.errors import Refusal
from game.common.request_queue import release_slot
from game.levels import computing_child
from game.levels.bundles import bundle_bytes
from game.levels.models import Revision
from scoring.messages import ScoringError

T = TypeVar("T")

CHILDREN = max(2, min(4, (os.cpu_count() or 1) - 1))  # two, so that a hint need not wait for a long search
MAX_WAITING = 300

_places = threading.BoundedSemaphore(MAX_WAITING)


@cache
def _pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(
        CHILDREN, multiprocessing.get_context("spawn"), initializer=computing_child.start
    )


def compute(revision: Revision, function: Callable[Concatenate[scoring.Level, ...], T], *args: Any) -> T:
    """Wait for `function(built_level, *args)`. Its module must need no Django. Call outside a transaction."""
    if not _places.acquire(blocking=False):
        raise Refusal("busy", _("The server is busy. Try again in a moment."), status=503)
    release_slot()
    variant = revision.variant if revision.is_variant else None

    def run(data: bytes | None) -> Any:
        if not connection.in_atomic_block:
            connection.close()  # a waiting request must not keep one of the pool's connections
        return _pool().submit(computing_child.call, revision.digest, data, variant, function, args).result()

    try:
        try:
            result, problem = run(None)
        except computing_child.BundleWanted:
            result, problem = run(bundle_bytes(revision.digest))
    except BrokenExecutor as error:
        _pool.cache_clear()
        raise Refusal("interrupted", _("The calculation was interrupted. Try again."), status=503) from error
    finally:
        _places.release()
    if problem:
        raise ScoringError(problem.template, **problem.params)
    value: T = result
    return value
