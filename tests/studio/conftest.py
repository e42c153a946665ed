import json

import pytest

from game.studio import limits
from scoring import sandbox
from scoring.sandbox import child
from tests.support.networks import grid
from tests.support.services import postgres  # noqa: F401
from tests.support.studio import Editor

_results = {}


@pytest.fixture(autouse=True)
def _fresh_limits():
    limits.transfers.reset()
    limits.builds.reset()


@pytest.fixture
def quick(monkeypatch, tmp_path, transactional_db):
    """The sandbox's own tasks, run in this process and once for each input. Other tests start the real child."""

    def run(task, data, arguments, *watching):
        key = (task, data, json.dumps({**arguments, "slug": ""}, sort_keys=True))
        if key not in _results:
            _results[key] = child.TASKS[task](data, **arguments)
        return _results[key]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sandbox, "run_child", run)


@pytest.fixture
def editor(quick, teacher):
    return Editor(teacher, grid(3))


@pytest.fixture
def built(editor):
    assert editor.build(max_sensors=2)["build"]["state"] == "done"
    return editor
