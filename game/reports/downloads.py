"""Sending an export. A large one is written by a child process, since a thread would hold up every socket."""

import asyncio
import json
import os
import subprocess
import sys
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.db import connection
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

import game
from game.common.errors import Refusal
from game.common.throttle import Throttle
from game.players.models import Player
from game.spreadsheets.tables import CONTENT_TYPES, attachment
from game.spreadsheets.xlsx import CHUNK_BYTES

MAX_ROWS_IN_PROCESS = 3_000
MAX_CHILDREN = 4
TYPES = CONTENT_TYPES | {"json": "application/json"}

throttle = Throttle(burst=60, per_second=0.2)
_children: set[subprocess.Popen[bytes]] = set()
_readers = ThreadPoolExecutor(MAX_CHILDREN, thread_name_prefix="export")


@dataclass(frozen=True)
class Export:
    name: str
    file_type: str
    rows: int  # roughly
    write: Callable[..., Iterator[bytes]]  # a module's function, which checks no access
    arguments: tuple[Any, ...]  # JSON values


def download(export: Export, asker: Player) -> HttpResponseBase:
    throttle.require(asker.pk, _("That is a lot of downloads. Wait a minute."))
    headers = {
        "Content-Type": TYPES[export.file_type],
        "Content-Disposition": attachment(export.name, export.file_type),
    }
    if export.rows <= MAX_ROWS_IN_PROCESS:
        return HttpResponse(b"".join(export.write(*export.arguments)), headers=headers)
    if len(_children) >= MAX_CHILDREN:
        raise Refusal("busy", _("Other large exports are running. Try again in a minute."), status=429)
    if not connection.in_atomic_block:
        connection.close()  # a long download must not keep one of the pool's connections
    job = [f"{export.write.__module__}.{export.write.__name__}", export.arguments, get_language()]
    return StreamingHttpResponse(_relay(json.dumps(job)), headers=headers)


async def _relay(job: str) -> AsyncIterator[bytes]:
    """Asynchronous, or Django would collect it all first. A slow reader fills the pipe, which pauses the child."""
    while len(_children) >= MAX_CHILDREN:  # several passed the view's check at once
        await asyncio.sleep(0.2)
    # It stays in our working directory, against which SSP_DATA_DIR may be relative.
    roots = [str(Path(game.__file__).parents[1]), os.environ.get("PYTHONPATH")]
    child = subprocess.Popen(
        [sys.executable, "-P", "-m", "game.reports.download_child", job],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, roots))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
    )
    _children.add(child)
    loop = asyncio.get_running_loop()
    assert child.stdout is not None
    try:
        while chunk := await loop.run_in_executor(_readers, child.stdout.read, CHUNK_BYTES):
            yield chunk
        if status := await loop.run_in_executor(_readers, child.wait):
            raise RuntimeError(f"An export ended early, with status {status}")
    finally:
        _children.discard(child)
        child.kill()
        _readers.submit(child.__exit__, None, None, None)
