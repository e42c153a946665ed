"""Opening the table's sockets in a role."""

import pytest
from websockets.exceptions import ConnectionClosed

from game.push.sockets import CLOSE_REFUSED


def connect(open_socket, world, role, route, **options):
    cookies = "; ".join(f"{name}={value}" for name, value in world.cookies[role].items())
    return open_socket(route.path(role), Cookie=cookies, **options)


def greeting(socket, route):
    messages = [socket.receive() for _kind in route.greets]
    assert tuple(message["type"] for message in messages) == route.greets, messages
    return messages


def assert_turned_away(socket, case):
    """It is told nothing but why, and a move that it still sends gets no answer."""
    with pytest.raises(ConnectionClosed) as closed:
        assert socket.receive()["type"] == "error", case
        socket.move()
    assert closed.value.rcvd.code == CLOSE_REFUSED, case
