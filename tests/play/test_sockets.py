import json
import random

import pytest
from websockets.exceptions import ConnectionClosed

from game.play.actions import free_run
from game.play.models import Run
from tests.support.game import client_for, make_player, place


@pytest.fixture
def socket(open_socket, run):
    socket = open_socket(f"/ws/runs/{run.pk}/", run.player)
    assert socket.receive()["version"] == 0
    return socket


def test_a_best_is_in_the_database_when_it_is_acknowledged(socket, open_socket, run, built_level):
    other_tab = open_socket(f"/ws/runs/{run.pk}/", run.player)
    other_tab.receive("state")
    state = socket.move(add=list(built_level.best.sensors))
    assert Run.objects.get().best_score == state["best"]["score"] == pytest.approx(built_level.best.score)
    assert other_tab.receive("state") == state
    assert open_socket(f"/ws/runs/{run.pk}/", run.player).receive() == state | {"milestones": []}


def test_a_socket_catches_up_with_a_move_whose_event_was_lost(socket, run):
    place(run, ["J-05"])  # from this process, which the server's hub does not hear
    assert socket.receive("state")["sensors"] == ["J-05"]


def test_bad_input_names_its_cause_and_loses_nothing(socket):
    socket.move(add=["J-05"])
    for change, words in [
        ({"add": ["J-99"]}, "no site called J-99"),
        ({"add": ["J-06", "J-06"]}, "named twice"),
        ({"add": ["J-01"]}, "tank or reservoir"),
        ({"add": "J-06"}, "list of site IDs"),
        ({"add": ["J-06"] * 6000}, "at most 32768 characters"),
        ({"type": "submit"}, "nothing to submit"),
        ({"type": "connect"}, "does not know that type"),
    ]:
        assert words in socket.move(**change)["message"]
    for raw in ("{", "[]", "[" * 20_000, b"\x00"):
        socket.connection.send(raw)
        assert socket.receive()["code"] == "malformed"
    assert socket.move(add=["J-06"])["sensors"] == ["J-05", "J-06"]


@pytest.mark.parametrize("seed", range(2))
def test_any_message_gets_one_answer(socket, seed):
    chance = random.Random(seed)
    values = [
        None,
        True,
        -1,
        1.5,
        10**30,
        "",
        "\0",
        "\ud800",
        "%(x)s",
        {},
        [],
        [[]],
        [7],
        ["\0"],
        ["J-05"],
        ["%s"],
    ]
    for seq in range(1, 80):
        message = {
            "type": chance.choice(["move", "submit", "ping"]),
            "client": "tab",
            "seq": seq,
            "add": ["J-07"],
        }
        message[chance.choice(["type", "client", "seq", "add", "remove", "extra"])] = chance.choice(values)
        socket.connection.send(json.dumps(message))
        assert socket.receive()["type"] in ("state", "error", "pong")


def test_a_flood_is_limited_by_player_not_by_address(socket, open_socket, revision):
    neighbour = free_run(make_player(), revision)
    calm = open_socket(f"/ws/runs/{neighbour.pk}/", neighbour.player)
    for _ in range(400):
        socket.send(type="ping")
    assert socket.receive("error")["code"] == "too_fast"
    assert calm.move(add=["J-05"])["sensors"] == ["J-05"]


@pytest.mark.parametrize(
    ("who", "origin", "code"),
    [
        ("owner", "https://elsewhere.example", "foreign_origin"),
        ("other", None, "not_found"),
        (None, None, "not_found"),
    ],
)
def test_only_the_owner_connects_and_only_from_this_site(open_socket, run, who, origin, code):
    player = {"owner": run.player, "other": make_player(), None: None}[who]
    socket = open_socket(f"/ws/runs/{run.pk}/", player, origin=origin)
    assert socket.receive()["code"] == code
    with pytest.raises(ConnectionClosed) as closed:
        socket.receive()
    assert closed.value.rcvd.code == 4403


def test_history_and_pins_are_the_owners(run):
    place(run, ["J-05"])
    own, other = client_for(run.player), client_for(make_player())
    pin = (f"/runs/{run.pk}/moves/1/pin/", {"pinned": True}, "application/json")
    assert other.post(*pin).status_code == other.get(f"/runs/{run.pk}/moves/").status_code == 404
    assert own.post(*pin).status_code == 200
    assert own.get(f"/runs/{run.pk}/moves/").json()["moves"][0]["is_pinned"]
