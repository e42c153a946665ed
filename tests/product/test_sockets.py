"""Every socket and every message, in every role."""

import json

from game.play.models import Move
from sspgame.urls import socketpatterns
from tests.product.listening import assert_turned_away, connect, greeting
from tests.product.table import secrets, socket_routes
from tests.product.world import ROLES


def test_the_table_lists_every_socket_and_message(world):
    served = {str(entry.pattern): entry.callback.consumer_class.message_types for entry in socketpatterns}
    assert {route.pattern: route.takes for route in socket_routes(world)} == served


def test_a_role_hears_and_says_what_it_may_and_nothing_else(world, open_socket):
    table, known, moves = socket_routes(world), secrets(world), Move.objects.count()
    every_type = sorted({kind for route in table for kind in route.takes})
    opened = [(route, role, connect(open_socket, world, role, route)) for route in table for role in ROLES]
    accepted = 0
    for route, role, socket in opened:
        case = (role, route.path(role))
        if role not in route.to:
            assert_turned_away(socket, case)
            continue
        heard = json.dumps(greeting(socket, route))
        assert [word for word in known if word in heard and role not in known[word]] == [], case
        socket.send(type="ping")
        socket.receive("pong")
        for kind in every_type:
            reply = socket.move(kind)
            assert (reply.get("code") != "unknown_type") == (kind in route.takes), (case, kind)
            accepted += reply["type"] == "state"
    assert accepted == 3  # free play, the running round and the kiosk; the team's round is over
    assert Move.objects.count() == moves + accepted


def test_another_website_cannot_use_a_players_cookie(world, open_socket):
    for route in socket_routes(world):
        for role in route.to[:1]:
            socket = connect(open_socket, world, role, route, origin="https://elsewhere.example")
            assert_turned_away(socket, route)
