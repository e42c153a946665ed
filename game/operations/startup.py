"""Bringing the database up to this release."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import connection

from game.levels.actions import sync_shipped_levels
from game.operations.backups import make_backup, new_backup_path
from game.operations.databases import direct_connection, migration_state
from game.operations.locks import file_lock

ADVISORY_LOCK = 0x55_50_6A_3E  # any number that nothing else in the database uses

logger = logging.getLogger(__name__)


def prepare() -> None:
    """Migrate, after a backup where there is data to lose, and load the shipped levels."""
    with _one_process_at_a_time():
        applied, pending = migration_state()
        if pending:
            if applied and connection.vendor == "sqlite":
                path = make_backup(new_backup_path("before-upgrade"))
                logger.warning("Upgrading the database. Its backup is %s", path)
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        sync_shipped_levels()


@contextmanager
def _one_process_at_a_time() -> Iterator[None]:
    if connection.vendor == "sqlite":
        with file_lock(settings.DATA_DIR / "start.lock"):
            yield
    else:
        with direct_connection() as holder:
            holder.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
            yield
