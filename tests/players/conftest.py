import pytest

from game.common.throttle import Throttle
from game.players import actions, passwords
from tests.support.game import make_player
from tests.support.visitors import PASSWORD


@pytest.fixture(autouse=True)
def _fresh_throttles():
    yield
    for value in (*vars(actions).values(), *vars(passwords).values()):
        if isinstance(value, Throttle):
            value.reset()


@pytest.fixture
def member(db):
    return make_player(password=PASSWORD)


@pytest.fixture
def administrator(db):
    return make_player(password=PASSWORD, is_staff=True, is_superuser=True)
