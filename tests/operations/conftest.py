import shutil

import pytest

from tests.support.servers import sspgame
from tests.support.services import postgres, redis  # noqa: F401


@pytest.fixture(scope="session")
def _prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prepared")
    assert sspgame(folder, "purge", DJANGO_SETTINGS_MODULE="another.project").stdout == "Guests deleted: 0\n"
    return folder


@pytest.fixture
def data_dir(_prepared, tmp_path):
    """Migrated and with the shipped levels, which saves each test a first start."""
    return shutil.copytree(_prepared, tmp_path / "data")
