"""Locks between processes. SQLite's own work on every system, and end with a process that is killed."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path


class Busy(OSError):
    """Another process holds the lock."""


@contextmanager
def file_lock(path: Path, *, shared: bool = False, seconds: float = 600) -> Iterator[None]:
    try:
        holder = sqlite3.connect(path, timeout=seconds, isolation_level=None)
    except sqlite3.Error as error:
        raise OSError(f"{path} cannot be opened: {error}.") from None
    with closing(holder):
        try:
            holder.execute("PRAGMA journal_mode=MEMORY")  # so that a full disk can still be locked
            holder.execute("BEGIN" if shared else "BEGIN EXCLUSIVE")
            holder.execute("SELECT 1 FROM sqlite_master").fetchall()
        except sqlite3.Error as error:
            kind = Busy if error.sqlite_errorcode == sqlite3.SQLITE_BUSY else OSError
            raise kind(f"{path} cannot be locked: {error}.") from None
        yield
