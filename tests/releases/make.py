"""Stores what this release writes, for every later release to open: `python -m tests.releases.make`."""

import json
import os
import shutil
import sqlite3
import tempfile
import tomllib
import zipfile
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import django

HERE = Path(__file__).parent
MAX_BYTES = 800_000  # every clone carries every release's
LEVEL_FILE = """title = "Town"
network = "town.inp"
rule = "classic"
max_sensors = 2
goal = 50
blocked = ["J0_1"]

[leak]
flow = 2
"""


def fill_database():
    """The whole-product tests' world, with a row in the tables that it leaves empty."""
    from django.contrib.auth.models import Group, Permission
    from django.core.management import call_command
    from django.db import connection

    from game.classes.models import Assignment
    from game.contests.models import Entrant
    from game.play.actions import free_run
    from game.players.models import Player
    from tests.product.world import build_world
    from tests.support.game import client_for, place

    call_command("migrate", verbosity=0)
    world = build_world()
    people = world.people
    place(free_run(people["owner"], world.own.level.current), world.own.sites)
    player, hint = client_for(people["player"]), {"step": 1, "sensors": world.sites, "price": 0}
    player.post(f"/runs/{world.run.pk}/hints/", hint, content_type="application/json")
    player.post(f"/hunts/{world.hunt.pk}/dig/", {"places": [world.pipe]}, content_type="application/json")
    player.post("/achievements/collect/")
    changes = {"title": world.public.title, "is_public": "on", "position": world.public.position}
    client_for(people["administrator"]).post(
        f"/admin/levels/level/{world.public.pk}/change/",
        changes | {"revisions-TOTAL_FORMS": 0, "revisions-INITIAL_FORMS": 0},
    )
    permission = Permission.objects.get(codename="view_level")
    people["cohost"].user_permissions.add(permission)
    people["cohost"].groups.add(group := Group.objects.create(name="Bots"))
    group.permissions.add(permission)
    Assignment.objects.update(
        due_at=datetime(2099, 1, 1, tzinfo=UTC)
    )  # or the gradebook would change with time
    Player.objects.update(is_bot=True)
    Entrant.objects.update(is_bot=True)

    with connection.cursor() as cursor:
        tables = connection.introspection.table_names()
        empty = [table for table in tables if not cursor.execute(f'SELECT 1 FROM "{table}"').fetchone()]
    if empty:
        raise SystemExit(f"Give these tables a row in fill_database(): {', '.join(empty)}")
    return world


def keys_to(world):
    """What a visitor needs to find everything again."""
    from tests.support.visitors import PASSWORD

    own = world.own
    return {
        "username": world.people["owner"].username,
        "password": PASSWORD,
        "sessions": {role: world.cookies[role]["sessionid"] for role in ("student", "contestant", "player")},
        "card": own.card_code,
        "kiosk": own.kiosk.token,
        "projector": own.finished.projector_token,
        "class": own.classroom.pk,
        "level": own.level.slug,
        "sites": own.sites,
        "runs": {"student": own.homework.pk, "contestant": own.team_run.pk, "player": world.run.pk},
        "hunt": world.hunt.pk,
    }


def store(world, folder):
    from django.conf import settings
    from django.db import connection

    from game.operations.backups import make_backup
    from tests.support.game import client_for
    from tests.support.networks import grid

    export = f"/studio/levels/{world.own.level.slug}/revisions/1/export/?network=1"
    (folder / "town.ssplevel").write_bytes(client_for(world.people["owner"]).get(export).content)
    (folder / "town.toml").write_bytes(LEVEL_FILE.encode())
    (folder / "town.inp").write_bytes(grid(3))
    make_backup(folder / "backup.zip")
    connection.close()
    database = settings.DATA_DIR / "game.sqlite3"
    with closing(sqlite3.connect(database)) as opened:
        opened.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    with zipfile.ZipFile(folder / "data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in (database, settings.DATA_DIR / "secret-key"):
            archive.write(path, path.name)


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # a throwaway data folder and secret key
    django.setup()
    from django.test.utils import setup_test_environment

    from tests.releases.interface import describe
    from tests.releases.looking import look_around, score_files, unpack
    from tests.support.servers import ROOT, Server

    setup_test_environment()
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / version
        folder.mkdir()
        world = fill_database()
        store(world, folder)
        keys = keys_to(world)
        with Server(unpack(folder, Path(scratch) / "data")) as server:
            expected = {"keys": keys, "seen": look_around(server, keys), "files": score_files(folder, keys)}
        (folder / "expected.json").write_bytes(json.dumps(expected, indent=1).encode() + b"\n")
        interface = ",\n".join(
            f" {json.dumps(name)}: {json.dumps(taken)}" for name, taken in describe().items()
        )
        (folder / "interface.json").write_bytes(f"{{\n{interface}\n}}\n".encode())
        size = sum(path.stat().st_size for path in folder.iterdir())
        if size > MAX_BYTES:
            raise SystemExit(f"The files take {size:,} bytes, and may take {MAX_BYTES:,}.")
        shutil.copytree(folder, HERE / version, dirs_exist_ok=True)
    print(f"Stored {size:,} bytes in {HERE / version}")


if __name__ == "__main__":
    main()
