import random
from types import SimpleNamespace

import pytest

from game.towns import stock
from tests.support.game import make_player
from tests.support.matches import forget_limits
from tests.support.services import postgres  # noqa: F401


@pytest.fixture(autouse=True)
def _fresh_limits_and_seeded_bots(monkeypatch):
    forget_limits()
    monkeypatch.setattr(stock, "WAIT_SECONDS", 0.2)
    monkeypatch.setattr("game.matches.running.random", SimpleNamespace(SystemRandom=lambda: random.Random(0)))


@pytest.fixture
def friend(db):
    return make_player()
