import json
import sqlite3
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing, suppress

import httpx
import psutil
import pytest
from websockets.exceptions import WebSocketException

from tests.support.servers import Server, free_port, need, sspgame, wait_until
from tests.support.visitors import Visitor, best_sensors

SITES = best_sensors("c-town")


def query(data_dir, statement):
    with closing(sqlite3.connect(data_dir / "game.sqlite3", isolation_level=None)) as database:
        return database.execute(statement).fetchall()


def fill_disk(server):
    """The server can write to no file from now on. Returns the function that makes room again."""
    need(sys.platform == "linux", "Linux, to limit a running process's file sizes")
    process = psutil.Process(server.process.pid)
    before = process.rlimit(psutil.RLIMIT_FSIZE)
    process.rlimit(psutil.RLIMIT_FSIZE, (0, before[1]))
    return lambda: process.rlimit(psutil.RLIMIT_FSIZE, before)


def lose_database(postgres):
    postgres.stop()
    return postgres.start


def reconnect(visitor):
    """As a browser does, while the pool is still replacing its dead connections."""
    with suppress(httpx.HTTPStatusError, WebSocketException):
        return visitor.play("c-town")


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_backup_made_during_play_restores_the_standings_and_no_failure_passes_for_saved(
    database, data_dir, tmp_path, request
):
    postgres = request.getfixturevalue("postgres") if database == "postgresql" else None
    variables = {"DATABASE_URL": f"{postgres.new_database()}?connect_timeout=2"} if postgres else {}
    backup = tmp_path / "backup.zip"
    server = Server(data_dir, **variables)
    with Visitor(server.url) as first, Visitor(server.url) as second:
        with server:
            first.play("c-town").move(add=SITES[:12])
            run = second.play("c-town")
            run.move(add=SITES[:9])
            standings = second.hall("c-town")
            assert [row["sensors"] for row in standings["top"]] == [12, 9]

            with ThreadPoolExecutor() as pool:
                backing_up = pool.submit(sspgame, data_dir, "backup", backup, **variables)
                while not backing_up.done():  # moves that write, and leave the standings as they are
                    assert run.move(remove=SITES[:1])["type"] == run.move(add=SITES[:1])["type"] == "state"
                    wait([backing_up], timeout=0.1)
            assert backing_up.result().stdout == f"{backup}\n"

            repair = lose_database(postgres) if postgres else fill_disk(server)
            try:
                assert run.move(add=SITES[9:])["code"] == "not_saved"
                renaming = second.post("/account/", nickname="Unsaved")
            finally:
                repair()
            assert (renaming.status_code, "nothing was saved" in renaming.text) == (503, True)
            run = wait_until(lambda: reconnect(second))
            assert run.state["best"]["sensors"] == SITES[:9]
            best = wait_until(lambda: run.move(add=SITES[9:]).get("best"))
            assert set(best["sensors"]) == set(SITES)

            assert "The game is running" in sspgame(data_dir, "restore", backup, **variables).stderr

        restored = sspgame(data_dir, "restore", backup, **variables)
        assert "before-restore" in restored.stdout, restored.stderr
        with server:
            assert second.hall("c-town") == standings


def test_restore_refuses_bad_files_and_replaces_a_damaged_database(data_dir, tmp_path):
    backup = tmp_path / "backup.zip"
    sspgame(data_dir, "backup", backup)
    levels, key = query(data_dir, "SELECT * FROM levels_level"), (data_dir / "secret-key").read_text()
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-100])
    with zipfile.ZipFile(backup) as original, zipfile.ZipFile(tmp_path / "newer.zip", "w") as newer:
        manifest = json.loads(original.read("manifest.json")) | {"migrations": [["play", "9999_future"]]}
        newer.writestr("manifest.json", json.dumps(manifest))
    assert "is damaged" in sspgame(data_dir, "restore", tmp_path / "cut.zip").stderr
    assert "newer release" in sspgame(data_dir, "restore", tmp_path / "newer.zip").stderr
    assert query(data_dir, "SELECT * FROM levels_level") == levels

    (data_dir / "game.sqlite3").write_bytes(b"rubbish" * 1_000)
    (data_dir / "secret-key").unlink()
    assert "sspgame restore" in sspgame(data_dir, "doctor", "--port", free_port()).stdout
    assert "damaged" in sspgame(data_dir, "restore", backup).stdout
    assert query(data_dir, "SELECT * FROM levels_level") == levels
    assert (data_dir / "secret-key").read_text() == key


def test_an_upgrade_backs_up_first_and_a_downgrade_is_refused(data_dir):
    query(data_dir, "DROP TABLE django_session")
    query(data_dir, "DELETE FROM django_migrations WHERE app = 'sessions'")
    assert "Upgrading" in sspgame(data_dir, "purge").stderr
    [backup] = (data_dir / "backups").iterdir()
    with zipfile.ZipFile(backup) as archive:
        assert ["sessions", "0001_initial"] not in json.loads(archive.read("manifest.json"))["migrations"]
    assert query(data_dir, "SELECT count(*) FROM django_session") == [(0,)]

    query(
        data_dir,
        "INSERT INTO django_migrations (app, name, applied) VALUES ('play', '9999_future', '2999-01-01')",
    )
    assert "newer release" in sspgame(data_dir, "--port", 0).stderr
