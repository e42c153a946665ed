"""The wheel and a git URL, each in a clean environment outside the checkout. The git URL gives the last commit."""

import json
import os
import re
import shutil
import subprocess
from importlib.util import find_spec

import pytest

from tests.support.installs import PYTHONS, find_python, install, uv
from tests.support.servers import ROOT, Server, need
from tests.support.visitors import Visitor, best_sensors


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    uv("build", "--wheel", "--out-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.parametrize("version", PYTHONS)
def test_an_installed_game_plays(source, version, tmp_path, request):
    need(os.environ.get("CI"), "the internet: set CI=true to run it")
    need(find_spec("uv") and shutil.which("git"), "uv and git")
    python = find_python(version)
    need(python, f"Python {version}")
    requirement = request.getfixturevalue("wheel") if source == "wheel" else f"git+{ROOT.as_uri()}"
    command = install(python, tmp_path / "environment", requirement) / "sspgame"

    server = Server(tmp_path / "data")
    server.folder = tmp_path
    server.command = lambda: [command, "--port", str(server.port), "--no-worker"]
    for name in ("PYTHONPATH", "VIRTUAL_ENV"):
        server.environment.pop(name, None)
    with server, Visitor(server.url) as visitor:
        assert visitor.play("c-town").move(add=best_sensors("c-town"))["best"]["stars"] == 3
        assert visitor.hall("c-town")["own"]["rank"] == 1
        files = re.findall(r'"(/static/[^"#]+)', visitor.get("/play/c-town/").text)
        assert {visitor.get(path).status_code for path in files} == {200}
    assert "Traceback" not in server.log()
    levels = subprocess.run(
        [command, "levels", "--json"], cwd=tmp_path, env=server.environment, capture_output=True
    )
    assert "c-town" in [level["slug"] for level in json.loads(levels.stdout)]
