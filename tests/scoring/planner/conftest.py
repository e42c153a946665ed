from pathlib import Path

import pytest

from scoring.catalog import NETWORKS


@pytest.fixture(scope="session")
def grid():
    return NETWORKS / "poulakis.inp"


@pytest.fixture
def saved(tmp_path):
    def save(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return save


@pytest.fixture
def config(saved):
    """The sample configuration, with pairs of old and new text replaced."""

    def edit(*pairs):
        text = Path(__file__).with_name("config.toml").read_text("utf-8")
        for old, new in pairs:
            assert old in text
            text = text.replace(old, new, 1)
        return saved("config.toml", text)

    return edit
