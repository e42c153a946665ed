"""A backup is one ZIP file: a manifest, the database and the generated secret key."""

import json
import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import DatabaseError, connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from game.common.errors import Refusal
from game.operations.databases import direct_connection, dump_database, load_database, refuse_newer
from game.operations.locks import Busy, file_lock

FORMAT = 1
MANIFEST = "manifest.json"
DATABASE = "database"
BACKUPS = "backups"
KEY = "secret-key"
STORED_KEY = f"data/{KEY}"
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    TypeError,
    ValueError,
    NotImplementedError,
    RuntimeError,
)


def new_backup_path(label: str = "backup", folder: Path | None = None) -> Path:
    folder = folder or settings.DATA_DIR / BACKUPS
    folder.mkdir(exist_ok=True, mode=0o700)
    stem = f"sspgame-{timezone.now():%Y%m%d-%H%M%S}-{label}"
    names = (f"{stem}.zip" if number == 1 else f"{stem}-{number}.zip" for number in range(1, 1_000))
    return next(folder / name for name in names if not (folder / name).exists())


def make_backup(target: Path) -> Path:
    """Safe during play. The file appears under its name only once it is whole."""
    if target.exists():
        raise FileExistsError(f"{target} exists already. Choose another name.")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"There is no folder called {target.parent}.")
    migrations = sorted(MigrationRecorder(connection).applied_migrations())
    if not migrations:
        raise Refusal(
            "no_data",
            "There is nothing to back up: no game has run with %(folder)s.",
            folder=settings.DATA_DIR,
        )
    manifest = {
        "format": FORMAT,
        "made": timezone.now().isoformat(timespec="seconds"),
        "database": connection.vendor,
        "migrations": migrations,
    }
    with tempfile.TemporaryDirectory(prefix=".backup-", dir=target.parent) as scratch:
        dump, draft = Path(scratch, DATABASE), Path(scratch, "draft.zip")
        dump_database(dump)
        draft.touch(mode=0o600)
        with zipfile.ZipFile(
            draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False
        ) as archive:
            archive.writestr(MANIFEST, json.dumps(manifest))
            archive.write(dump, DATABASE)
            if (settings.DATA_DIR / KEY).exists():
                archive.write(settings.DATA_DIR / KEY, STORED_KEY)
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(target)
    return target


def restore_backup(source: Path) -> Path | None:
    """Replace all data with a backup's. Returns where the replaced data went, if there was any."""
    with _game_stopped(), tempfile.TemporaryDirectory(prefix=".restore-", dir=settings.DATA_DIR) as scratch:
        _unpack(source, Path(scratch))
        replaced = _set_aside()
        load_database(Path(scratch, DATABASE))
        if (key := Path(scratch, STORED_KEY)).exists():
            key.chmod(0o600)
            key.replace(settings.DATA_DIR / KEY)
    return replaced


@contextmanager
def game_running() -> Iterator[None]:
    """Held by every process that must not have its data replaced."""
    with file_lock(settings.DATA_DIR / "running.lock", shared=True):
        yield


@contextmanager
def _game_stopped() -> Iterator[None]:
    running = Refusal("running", "The game is running. Stop every server and worker, then restore.")
    with ExitStack() as stack:
        try:
            stack.enter_context(file_lock(settings.DATA_DIR / "running.lock", seconds=0))
        except Busy:
            raise running from None
        if connection.vendor == "postgresql":  # servers on other machines
            with direct_connection() as direct:
                others = direct.execute(
                    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
                    " AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
                ).fetchone()[0]
            if others:
                raise running
        yield


def _unpack(source: Path, folder: Path) -> None:
    """Reads every byte against its checksum before anything is replaced."""
    if not source.is_file():
        raise FileNotFoundError(f"There is no file called {source}.")
    try:
        with zipfile.ZipFile(source) as archive:
            _check(json.loads(archive.read(MANIFEST)))
            if sum(member.file_size for member in archive.infolist()) > shutil.disk_usage(folder).free:
                raise OSError(f"There is not enough room in {settings.DATA_DIR} to unpack {source}.")
            archive.extractall(folder, [DATABASE, *{STORED_KEY}.intersection(archive.namelist())])
    except DAMAGE:
        raise Refusal("damaged", "%(file)s is damaged, or is no backup of this game.", file=source) from None


def _check(manifest: dict[str, Any]) -> None:
    if manifest["format"] != FORMAT:
        raise Refusal("newer_data", "This backup comes from a newer release of the game. Upgrade first.")
    if manifest["database"] != connection.vendor:
        message = (
            "This backup is of a %(theirs)s database, but the game is set up for %(ours)s. See DATABASE_URL."
        )
        raise Refusal("other_database", message, theirs=manifest["database"], ours=connection.vendor)
    refuse_newer((app, name) for app, name in manifest["migrations"])


def _set_aside() -> Path | None:
    try:
        if not MigrationRecorder(connection).has_table():
            return None
        return make_backup(new_backup_path("before-restore"))
    except DatabaseError:
        if connection.vendor != "sqlite":
            raise
    # A damaged database is the usual reason to restore, and must not prevent it.
    connection.close()
    kept = new_backup_path("damaged").with_suffix(".sqlite3")
    for suffix in ("", "-wal"):
        with suppress(FileNotFoundError):
            shutil.copyfile(f"{connection.settings_dict['NAME']}{suffix}", f"{kept}{suffix}")
    return kept
