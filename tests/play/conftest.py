import pytest

from game.levels.bundles import load_built_level
from game.play.actions import free_run
from tests.support.game import shipped_level
from tests.support.services import postgres  # noqa: F401


@pytest.fixture
def revision(db):
    return shipped_level("poulakis").current


@pytest.fixture
def built_level(revision):
    return load_built_level(revision)


@pytest.fixture
def run(player, revision):
    return free_run(player, revision)
