"""One contest on two processes that share PostgreSQL and Redis, behind deploy/nginx.conf with TLS."""

import re
from contextlib import ExitStack
from types import SimpleNamespace

import psycopg
import pytest
from redis import Redis
from websockets.exceptions import ConnectionClosed

from tests.support.servers import Server, wait_until
from tests.support.services import Nginx
from tests.support.visitors import Visitor, best_sensors

TABS = 4  # nginx gives each new connection to the process that has fewer


@pytest.fixture
def campus(tmp_path, postgres, redis):
    nginx, database_url = Nginx(), postgres.new_database()
    variables = {
        "DATABASE_URL": database_url,
        "REDIS_URL": redis.url,
        "SSP_PUBLIC_URL": nginx.url,
        "SSP_TRUSTED_PROXIES": "127.0.0.1",
        "SSP_SECRET_KEY": "the same on every machine",
    }
    with ExitStack() as stack:
        servers = [stack.enter_context(Server(tmp_path / name, **variables)) for name in ("one", "two")]
        stack.enter_context(nginx.in_front_of(*servers))
        yield SimpleNamespace(
            servers=servers,
            sql=stack.enter_context(psycopg.connect(database_url, autocommit=True)).execute,
            visitor=lambda: stack.enter_context(Visitor(nginx.url, nginx.tls)),
        )
        assert not any("Traceback" in server.log() for server in servers)


def test_a_contest_outlives_a_restart_of_redis_and_the_loss_of_a_process(campus, redis):
    host, ada, ben = (campus.visitor() for _ in range(3))
    host.become_host(campus.servers[0])
    console = host.post("/contests/", preset="league", team_size=2).headers["Location"]
    page = host.get(console).text
    wall = re.search(r"/projector/[\w-]+/", page)[0]

    def command(name, **arguments):
        token = {"X-CSRFToken": host.http.cookies["csrftoken"]}
        host.http.post(
            f"{console}commands/", json={"command": name, **arguments}, headers=token
        ).raise_for_status()

    for visitor, name in ((ada, "Ada"), (ben, "Ben")):
        assert (
            visitor.post(re.search(r"/join/\d+/\w+/", page)[0], name=name, team="Otters").status_code == 302
        )
    command("start", number=1)
    campus.sql("UPDATE contests_round SET starts_at = starts_at - interval '5 s'")
    run = f"/ws/runs/{ada.socket(f'/ws{console}').receive('contest')['you']['run']}/"
    projectors = [host.socket(f"/ws{wall}") for _ in range(TABS)]
    tabs = [visitor.socket(run) for visitor in (ada, ben) for _ in range(TABS // 2)]
    assert [tab.receive("state")["version"] for tab in tabs] == [0] * TABS
    first, second, third = best_sensors("dma-5")

    def improve(tab, **change):
        """Every tab and board gets the new best. Returns whether each tab was told, or had to catch up."""
        state = tab.move(**change)
        assert "personal_best" in state["milestones"]
        for projector in projectors:
            projector.receive(
                where=lambda wall: [line["score"] for line in wall["board"]] == [round(state["score"], 3)]
            )
        others = [
            each.receive(where=lambda seen: seen["version"] == state["version"])
            for each in tabs
            if each is not tab
        ]
        assert all(seen["sensors"] == state["sensors"] for seen in others)
        return [bool(seen["milestones"]) for seen in others]

    assert all(improve(tabs[0], add=[first, second]))

    # The same move reaches both processes at once, as after a reconnect.
    for tab in tabs:
        tab.send(type="move", client="twice", seq=1, add=[first])
    for tab in tabs:
        assert tab.receive(where=lambda state: "twice" in state["acks"])["version"] == 2
    assert campus.sql("SELECT count(*) FROM play_move").fetchone() == (2,)

    with redis.outage():
        assert not all(improve(tabs[1], add=[third], remove=[second]))  # so the tabs are on both processes
    with Redis.from_url(redis.url) as client:
        wait_until(
            lambda: [client.pubsub_numsub(name)[0][1] for name in client.pubsub_channels("*contest.1")] == [2]
        )
    assert all(improve(tabs[2], add=[second]))

    campus.servers[0].kill()
    survivors = [tab for tab in tabs if is_open(tab)]
    assert 0 < len(survivors) < TABS
    assert survivors[0].move(remove=[third])["version"] == 5
    assert ben.socket(run).receive("state")["best"]["sensors"] == [first, third, second]
    command("finish")
    final = host.socket(f"/ws{wall}").receive("projector")
    assert [(line["name"], line["score"]) for line in final["totals"]] == [("Otters", 100)]


def is_open(socket):
    try:
        socket.send(type="ping")
        return bool(socket.receive("pong"))
    except ConnectionClosed:
        return False
