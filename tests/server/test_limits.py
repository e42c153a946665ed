import gc
import weakref

import pytest

from game.server.limits import SOCKETS_A_SWEEP, SocketSweeper


class Connection:
    def __init__(self):
        self.itself = self


@pytest.fixture
def no_other_collections():
    gc.disable()
    yield
    gc.enable()


@pytest.mark.parametrize(("still_open", "patience"), [(2, SOCKETS_A_SWEEP), (4_000, 4_000)])
def test_closed_sockets_are_freed_once_a_roomful_has_closed(no_other_collections, still_open, patience):
    sweeper = SocketSweeper()
    for _sweep in range(2):
        connection = Connection()
        gc.collect()  # it has now lived long
        remains = weakref.ref(connection)
        del connection
        for _socket in range(patience - 1):
            sweeper.note_closed(still_open)
        assert remains() is not None
        sweeper.note_closed(still_open)
        assert remains() is None
