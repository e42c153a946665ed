import pytest

from game.levels.bundles import load_built_level
from game.reports import downloads, progress_views
from tests.support.game import shipped_level


@pytest.fixture(autouse=True)
def _fresh_limits():
    """Players' IDs come back from one test to the next."""
    downloads.throttle.reset()
    progress_views.frame_throttle.reset()


@pytest.fixture
def level(db):
    return shipped_level("poulakis")


@pytest.fixture
def best(level):
    return list(load_built_level(level.current).best.sensors)
