"""`sspgame rehearse`, and that its measurements and its audit can fail."""

import json
import signal
import subprocess
import sys
from types import SimpleNamespace

import psutil
import psycopg
import pytest
from redis import Redis

from game.contests import actions
from game.play.models import Move
from game.rehearsal.records import audit
from game.rehearsal.report import describe
from game.rehearsal.tally import Best, Sightings, Tally, percentile_ms
from sspgame.cli import main
from tests.support.contests import make_contest, play, run_of, seat_players, start_now
from tests.support.servers import ROOT, environment_for, need, wait_until
from tests.support.visitors import best_sensors

SMALL = ["--players", "8", "--level", "dma-5"]


def rehearse(folder, *flags, **variables):
    """With the user's own data in `folder/real`, and temporary files in `folder/scratch`."""
    (folder / "scratch").mkdir(parents=True)
    return subprocess.Popen(
        [sys.executable, "-m", "sspgame", "rehearse", *SMALL, *flags],
        cwd=ROOT,
        env=environment_for(folder / "real", TMPDIR=str(folder / "scratch"), **variables),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def left_behind(folder):
    return [path.name for path in folder.rglob("*") if path.name != "scratch"]


def tables(url):
    with psycopg.connect(url) as connection:
        mine = "schema_name NOT LIKE 'pg\\_%' AND schema_name <> 'information_schema'"
        return connection.execute(
            "SELECT schema_name, table_name FROM information_schema.schemata "
            f"LEFT JOIN information_schema.tables ON table_schema = schema_name WHERE {mine}"
        ).fetchall()


def test_both_set_ups_lose_nothing_to_faults_and_leave_real_data_alone(tmp_path, postgres, redis):
    real = {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}
    with psycopg.connect(real["DATABASE_URL"]) as connection:
        connection.execute("CREATE TABLE players_player (precious text)")
    faults = ["--seconds", "5", "--drop-every", "4", "--kill-at", "2"]
    services = ["--processes", "2", "--database-url", real["DATABASE_URL"], "--redis-url", redis.url]
    # Side by side, since each mostly waits for its clock.
    laptop = rehearse(tmp_path / "laptop", *faults, **real)
    campus = rehearse(tmp_path / "campus", *faults, *services, "--json", **real)

    with Redis.from_url(redis.url) as listener:
        [channel] = wait_until(lambda: listener.pubsub_channels("*contest.1"), seconds=180)
    assert channel.startswith(b"sspgame-")  # with a part of its own, not the layer's default

    output, complaints = campus.communicate(timeout=300)
    report = json.loads(output)
    assert (campus.returncode, complaints, report["error_kinds"]) == (0, "", {})
    assert (report["players"], report["errors"], report["lost"]) == (8, 0, 0)
    assert report["moves"] >= 16 and report["bests"] >= 8 and report["reconnects"] >= 8
    assert 0 < report["move_p50_ms"] <= report["move_p95_ms"] <= report["move_max_ms"]
    assert report["board_p95_ms"] > 0 and report["server_peak_mb"] >= report["server_idle_mb"] > 0

    output, _progress = laptop.communicate(timeout=300)
    assert laptop.returncode == 0, output
    assert "8 bots in" in output and output.endswith("lost        0\nerrors      0\n")
    assert tables(real["DATABASE_URL"]) == [("public", "players_player")]
    assert left_behind(tmp_path / "laptop") == left_behind(tmp_path / "campus") == []


def test_best_spot_loses_no_pick_on_two_processes_of_which_one_is_killed(tmp_path, postgres, redis):
    services = ["--processes", "2", "--database-url", postgres.new_database(), "--redis-url", redis.url]
    # In the second turn, so that the reveal before it is not missed for want of a server.
    faults = ["--drop-every", "20", "--kill-at", "10"]
    process = rehearse(tmp_path, "--format", "best_spot", "--tier", "1", *services, *faults, "--json")
    output, complaints = process.communicate(timeout=400)
    report = json.loads(output)
    assert (process.returncode, complaints, report["error_kinds"]) == (0, "", {})
    assert (report["picks"], report["reveals"], report["lost"]) == (40, 40, 0)
    assert 0 < report["pick_p50_ms"] <= report["pick_p95_ms"] <= report["pick_max_ms"]
    assert "40 acknowledged" in describe(report)


@pytest.mark.parametrize(
    ("stop", "inherited"),
    [(signal.SIGINT, signal.default_int_handler), (signal.SIGTERM, signal.SIG_IGN)],
    ids=["by Ctrl-C", "by killing a background job"],
)
def test_stopping_leaves_nothing_behind(tmp_path, postgres, stop, inherited):
    need(sys.platform != "win32", "POSIX signals")
    url = postgres.new_database()
    usual = signal.signal(signal.SIGINT, inherited)
    process = rehearse(tmp_path, "--database-url", url)
    signal.signal(signal.SIGINT, usual)
    wait_until(lambda: len(tables(url)) > 2, seconds=120)
    family = wait_until(lambda: psutil.Process(process.pid).children(recursive=True), seconds=120)
    process.send_signal(stop)
    _output, complaints = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in complaints) == (130, False)
    assert family and not any(child.is_running() for child in family)
    assert (left_behind(tmp_path), tables(url)) == ([], [("public", None)])


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--processes 2", "need both --database-url and --redis-url"),
        ("--seconds 10 --kill-at 10", "within the 10 seconds"),
        ("--level nowhere", "one of: poulakis"),
        ("--database-url sqlite:///game.sqlite3", "must look like postgres://"),
        ("--redis-url localhost", "does not lead to a Redis"),
    ],
)
def test_bad_flags_name_their_cause(capsys, flags, cause):
    assert main(["rehearse", *flags.split()]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line


def test_a_best_counts_from_its_move_until_a_board_shows_it_or_a_better_one():
    board = Sightings()
    for score, at in ((None, 0), (10.0, 1.5), (10.0, 2), (30.0, 6)):
        board.note(score, at)
    bests = [Best(10.0001, 1), Best(10.0002, 2), Best(20, 3), Best(30, 5), Best(40, 7)]
    assert board.delays(bests, gave_up_at=100) == [0.5, 3, 1, 93]
    assert (board.shows(30.0004), board.shows(40)) == (True, False)
    assert percentile_ms([step / 1000 for step in range(100, 0, -1)], 95) == 95


def test_only_sockets_lost_on_purpose_are_no_error():
    tally = Tally()
    for outages, reason in ((0, "dropped"), (1, "closed"), (0, "silent"), (1, "refused")):
        tally.outages = outages
        tally.note_trouble({"type": "lost", "reason": reason})
    assert list(tally.errors) == ["a socket was lost: silent", "a socket was lost: refused"]


def test_the_audit_notices_what_is_missing_or_stored_twice(teacher):
    contest = make_contest(teacher)
    [seat] = seat_players(contest, "Ada")
    start_now(contest)
    scores = [play(seat, best_sensors("poulakis")[:count])["score"] for count in (2, 3)]
    actions.finish(contest)
    bests = [Best(score, 0) for score in scores]
    bot = SimpleNamespace(run_id=run_of(seat).pk, bests=bests, move_delays=[0, 0], moves_made=2)

    def findings():
        lost, errors = audit([bot])
        return lost, errors.total()

    assert findings() == (0, 0)
    bot.moves_made = 1
    assert findings() == (0, 1)
    Move.objects.filter(number=1).delete()
    assert findings() == (2, 0)  # a move, and the best that it made
