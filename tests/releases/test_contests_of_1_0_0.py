"""Contests that release 1.0.0 stored, when a round was a hunt or not and a hunt's digs were its sensors."""

import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tests.releases.looking import unpack
from tests.support.servers import ROOT, Server, environment_for
from tests.support.services import postgres  # noqa: F401
from tests.support.visitors import Visitor

RELEASE = Path(__file__).parent / "1.0.0"
KEYS = json.loads((RELEASE / "expected.json").read_text(encoding="utf-8"))["keys"]
PLACING, HUNTING = 1, 4  # the contests that were running when the folder was made

MIGRATING = """
import json
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

def models_at(*targets):
    executor = MigrationExecutor(connection)
    targets = list(targets) or executor.loader.graph.leaf_nodes("contests")
    executor.migrate(targets)
    return executor.loader.project_state(targets).apps.get_model

model = models_at(("contests", "0001_initial"))
level = model("levels", "Level").objects.create(slug="town")
figures = dict.fromkeys("number max_sensors targets goal two_stars three_stars best_known optimiser".split(), 1)
revision = model("levels", "Revision").objects.create(level=level, **figures)
contest = model("contests", "Contest").objects.create()
entrant = contest.entrants.create()
for number, hunt in enumerate([{}, {"is_hunt": True, "leak_count": 2, "has_biased_meter": True}]):
    round_ = contest.rounds.create(number=number, revision=revision, seconds=60, **hunt)
    round_.entries.create(entrant=entrant, rank=1, score=80, sensors=["J1", "J2"], used=2 + number)

def show(model, *fields):
    print(json.dumps(list(model("contests", "Entry").objects.order_by("pk").values_list("sensors", "used", *fields))))

show(models_at(), "details", "round__format", "round__options")
show(models_at(("contests", "0001_initial")), "round__is_hunt", "round__leak_count", "round__has_biased_meter")
"""


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_played_hunt_migrates_there_and_back(database, request, tmp_path):
    variables = (
        {"DATABASE_URL": request.getfixturevalue("postgres").new_database()}
        if database == "postgresql"
        else {}
    )
    command = [sys.executable, "manage.py", "shell", "--no-imports", "--command", MIGRATING]
    done = subprocess.run(
        command,
        cwd=ROOT,
        env=environment_for(tmp_path, **variables),
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    after, back = map(json.loads, done.stdout.splitlines())
    sites = ["J1", "J2"]
    assert after == [
        [sites, 2, {}, "placement", {}],
        [[], 3, {"dug": sites, "tests": 3}, "hunt", {"leak_count": 2, "has_biased_meter": True}],
    ]
    assert back == [[sites, 2, False, 1, False], [sites, 3, True, 2, True]]


def test_its_running_contests_are_played_to_the_end(tmp_path):
    data_dir = unpack(RELEASE, tmp_path / "data")
    with closing(sqlite3.connect(data_dir / "game.sqlite3", isolation_level=None)) as database:
        # Their rounds lasted a day from when the folder was made.
        database.execute("UPDATE contests_round SET ends_at = '2999-01-01 00:00:00' WHERE id IN (1, 7)")
        database.execute("UPDATE hunt_leak SET closes_at = '2999-01-01 00:00:00' WHERE id = 1")
        [[secret]] = database.execute("SELECT secret FROM hunt_leak WHERE id = 1")
    with Server(data_dir) as server, Visitor(server.url) as host, Visitor(server.url) as player:
        host.post("/login/", username=KEYS["username"], password=KEYS["password"])
        player.http.cookies["sessionid"] = KEYS["sessions"]["contestant"]
        player.get(f"/contests/{PLACING}/play/")

        def post(visitor, path, **body):
            headers = {"X-CSRFToken": visitor.http.cookies["csrftoken"]}
            return visitor.http.post(path, json=body, headers=headers).raise_for_status().json()

        def final_line(contest, socket):
            post(host, f"/contests/{contest}/commands/", command="finish")
            socket.receive("contest", where=lambda message: message["phase"] == "finished")
            standing = socket.receive("standing")
            return standing["score"], standing["totals"]["rank"]

        room = player.socket(f"/ws/contests/{PLACING}/")
        contest = room.receive("contest")
        assert (contest["phase"], contest["round"]["format"]) == ("running", "placement")
        run = player.socket(f"/ws/runs/{contest['you']['run']}/")
        sites = player.get(f"/runs/{contest['you']['run']}/map.json").json()["sites"]
        state = run.move(remove=run.receive("state")["sensors"], add=[sites[5], sites[-1], sites[-6]])
        assert final_line(PLACING, room)[0] == pytest.approx(state["best"]["score"], abs=1e-3)

        room = player.socket(f"/ws/contests/{HUNTING}/")
        contest = room.receive("contest")
        assert (contest["phase"], contest["round"]["format"], contest["round"]["hunt"]) == (
            "running",
            "hunt",
            True,
        )
        hunt = post(player, f"/contests/{HUNTING}/play/hunt/")["hunt"]
        post(player, f"/hunts/{hunt}/dig/", places=json.loads(secret)["places"])
        assert final_line(HUNTING, room) == (100, 1)
        assert "Traceback" not in server.log()
