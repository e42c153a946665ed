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
    need(os.environ.get("CI"), "the internet: set CI=true to run it")
    need(find_spec("uv") and shutil.which("git"), "uv and git")
    folder = tmp_path_factory.mktemp("wheel")
    uv("build", "--wheel", "--out-dir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("version", PYTHONS)
def test_an_installed_game_plays(version, wheel, tmp_path):
    python = find_python(version)
    need(python, f"Python {version}")
    for source, requirement in {"wheel": wheel, "git": f"git+{ROOT.as_uri()}"}.items():
        command = install(python, tmp_path / "environment", requirement) / "sspgame"
        play(command, tmp_path / source)
        shutil.rmtree(tmp_path / "environment")


def play(command, data_dir):
    # Bytecode outlives the environment, so that the second one need not compile the same libraries again.
    server = Server(data_dir, PYTHONPYCACHEPREFIX=str(data_dir.with_name("bytecode")))
    server.folder = data_dir.parent
    server.command = lambda: [command, "--port", str(server.port), "--no-worker"]
    for name in ("PYTHONPATH", "VIRTUAL_ENV"):
        server.environment.pop(name, None)
    with server, Visitor(server.url) as visitor:
        assert visitor.play("c-town").move(add=best_sensors("c-town"))["best"]["stars"] == 3
        assert visitor.hall("c-town")["own"]["rank"] == 1
        files = re.findall(r'"(/static/[^"#]+)', visitor.get("/play/c-town/").text)
        assert {visitor.get(path).status_code for path in files} == {200}
    assert "Traceback" not in server.log()
    levels = subprocess.check_output([command, "levels", "--json"], cwd=server.folder, env=server.environment)
    assert "c-town" in [level["slug"] for level in json.loads(levels)]
