"""Players, levels and sockets for tests."""

import itertools
import json
from contextlib import ExitStack

import pytest
from django.test import Client
from django.utils import timezone
from websockets.sync.client import connect

from game.levels.actions import sync_shipped_levels
from game.levels.bundles import load_built_level
from game.levels.models import Level
from game.play.actions import free_run
from game.play.changes import Change
from game.play.moves import apply_changes
from game.players.models import Player

_numbers = itertools.count(1)


def make_player(nickname=None, **fields):
    number = next(_numbers)
    return Player.objects.create_user(f"player-{number}", nickname=nickname or f"Bot {number}", **fields)


def shipped_level(slug):
    sync_shipped_levels(only=[slug])
    return Level.objects.select_related("current").get(slug=slug)


def place(run, sensors, *, player=None, at=None, submit=False):
    """Make a placement the run's own in one real move. Returns the state, or the Refusal."""
    run.refresh_from_db()
    change = Change(
        run.pk,
        (player or run.player).pk,
        client="test",
        seq=next(_numbers),
        received_at=at or timezone.now(),
        add=tuple(sensors),
        remove=tuple(run.sensors),
        is_submit=submit,
    )
    [answer] = apply_changes([change])
    run.refresh_from_db()
    return answer


def solved_run(player, slug="dma-5"):
    """The player's own game, with the best known placement."""
    run = free_run(player, shipped_level(slug).current)
    place(run, load_built_level(run.revision).best.sensors)
    return run


def client_for(player):
    client = Client()
    client.force_login(player)
    return client


def session_cookie(player):
    return client_for(player).cookies["sessionid"].value


@pytest.fixture
def player(db):
    return make_player()


@pytest.fixture
def teacher(db):
    return make_player(is_teacher=True)


class Socket:
    def __init__(self, connection):
        self.connection = connection
        self.client = f"test-{next(_numbers)}"
        self.seq = 0

    def send(self, **message):
        self.connection.send(json.dumps(message))

    def receive(self, *types, where=lambda message: True):
        """The next message of one of these types that meets the condition; others are passed over."""
        while True:
            message = json.loads(self.connection.recv(timeout=30))
            if (not types or message["type"] in types) and where(message):
                return message

    def move(self, type="move", **change):
        """Send a move, and return the state that acknowledges it or the error."""
        self.seq += 1
        self.send(type=type, client=self.client, seq=self.seq, **change)
        return self.receive(
            "state",
            "error",
            where=lambda reply: "code" in reply or reply["acks"].get(self.client) == self.seq,
        )


@pytest.fixture
def open_socket(server):
    with ExitStack() as stack:

        def open_(path, player=None, *, url=None, origin=None, **headers):
            url = url or server.url
            if player:
                headers["Cookie"] = f"sessionid={session_cookie(player)}"
            address = url.replace("http", "ws", 1) + path
            options = {
                "origin": origin or url,
                "additional_headers": headers,
                "proxy": None,
                "max_queue": None,
            }
            return Socket(stack.enter_context(connect(address, **options)))

        yield open_
