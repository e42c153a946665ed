import pytest

from game.contests import codes
from game.levels.bundles import load_built_level
from tests.support.contests import make_contest, seat_players
from tests.support.game import shipped_level


@pytest.fixture(autouse=True)
def _forget_guesses():
    codes.wrong_codes.reset()


@pytest.fixture
def best(db):
    """The tutorial's best placement. Its first two sensors score 52, and all three 86."""
    return list(load_built_level(shipped_level("poulakis").current).best.sensors)


@pytest.fixture
def contest(teacher):
    return make_contest(teacher)


@pytest.fixture
def seats(contest):
    return seat_players(contest, "Ada", "Ben", "Cleo")
