"""Runs the scripts' unit tests, so that one command tests everything. `npm test` runs them alone."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.servers import ROOT, need

HERE = Path(__file__).parent


@pytest.mark.parametrize("path", sorted(HERE.glob("*.test.js")), ids=lambda path: path.name)
def test_scripts(path):
    need(shutil.which("node"), "Node")
    command = ["node", "--import", (HERE / "page-globals.js").as_uri(), "--test-reporter=tap", path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"^# pass [1-9]", done.stdout, re.MULTILINE), done.stdout
