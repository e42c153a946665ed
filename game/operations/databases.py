"""What start-up, backups and the doctor need from the database beyond the ORM."""

import os
import shutil
import sqlite3
import subprocess
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from django.db import DatabaseError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from game import FEATURES
from game.common.errors import Refusal


def migration_state() -> tuple[int, int]:
    """How many migrations are applied, and how many pending."""
    executor = MigrationExecutor(connection)
    applied = executor.loader.applied_migrations
    refuse_newer(applied)
    return len(applied), len(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def refuse_newer(applied: Iterable[tuple[str, str]]) -> None:
    loader = MigrationLoader(None)
    known = {*loader.disk_migrations, *(old for new in loader.replacements.values() for old in new.replaces)}
    if any(app in FEATURES for app, _ in set(applied) - known):
        message = "This data comes from a newer release of the game. Upgrade, or restore an older backup."
        raise Refusal("newer_data", message)


def direct_connection() -> Any:
    """To PostgreSQL, past the pool, which reports only that it timed out and never why."""
    import psycopg

    try:
        return psycopg.connect(**connection.get_connection_params(), autocommit=True)
    except psycopg.Error as error:
        raise OperationalError(str(error).splitlines()[0]) from None


def dump_database(target: Path) -> None:
    """Copy the database as it was at one moment, while others go on writing."""
    if connection.vendor == "sqlite":
        _copy_sqlite(Path(connection.settings_dict["NAME"]), target)
    else:
        _run_client("pg_dump", "--format=custom", "--compress=0", f"--file={target}", _postgres_address())


def load_database(source: Path) -> None:
    """Replace the database with a dump, wholly or not at all."""
    if connection.vendor == "sqlite":
        _load_sqlite(source, Path(connection.settings_dict["NAME"]))
        return
    script = source.with_suffix(".sql")
    _run_client("pg_restore", "--no-owner", "--no-privileges", f"--file={script}", str(source))
    # The dump may be older, and so not know every table that is there now.
    tables = map(connection.ops.quote_name, connection.introspection.table_names())
    drops = "".join(f"DROP TABLE {table} CASCADE;" for table in tables)
    options = ["--no-psqlrc", "--single-transaction", "--set=ON_ERROR_STOP=1"]
    _run_client("psql", *options, f"--command={drops};", f"--file={script}", _postgres_address())


def _copy_sqlite(source: Path, target: Path) -> None:
    try:
        with closing(sqlite3.connect(source, timeout=60)) as old, closing(sqlite3.connect(target)) as new:
            old.backup(new)
    except sqlite3.Error as error:
        raise DatabaseError(str(error)) from None


def _load_sqlite(source: Path, target: Path) -> None:
    connection.close()
    # The log of the old database must never be replayed into the new one.
    for suffix in ("-wal", "-shm"):
        Path(f"{target}{suffix}").unlink(missing_ok=True)
    source.replace(target)


def _postgres_address() -> str:
    from psycopg.conninfo import make_conninfo

    parameters = connection.get_connection_params()
    plain = {
        key: value for key, value in parameters.items() if isinstance(value, str | int) and key != "password"
    }
    return f"--dbname={make_conninfo('', **plain)}"


def _run_client(program: str, *arguments: str) -> None:
    if not (path := shutil.which(program)):
        raise OSError(f"{program} is not on the PATH. Install PostgreSQL's client programs.")
    # In the environment, because anybody on the machine can read a command line.
    password = connection.settings_dict["PASSWORD"]
    environment = {**os.environ, "PGPASSWORD": password} if password else None
    result = subprocess.run(
        [path, *arguments], env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    if result.returncode:
        raise OSError(f"{program} failed: {result.stderr.decode(errors='replace').strip()[-500:]}")
