import pytest

from game.hunt.views import throttle


@pytest.fixture(autouse=True)
def _fresh_throttle():
    """Players' IDs come back in every test."""
    throttle.reset()
