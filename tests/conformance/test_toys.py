"""Toy rules and a toy round format work from end to end in a copy of the project that has only gained their files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.servers import ROOT, need

TOYS = Path(__file__).parent / "toys"
FOLDERS = (
    "game",
    "leaderboard",
    "locale",
    "networks",
    "scoring",
    "scripts",
    "sspgame",
    "static",
    "templates",
)
TESTS = (
    "tests/support",
    "tests/conformance/test_rules.py",
    "tests/__init__.py",
    "tests/conftest.py",
    "tests/settings.py",
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    copy = tmp_path_factory.mktemp("project")
    for name in (*FOLDERS, *TESTS, "pyproject.toml", "tsconfig.json"):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, copy / name)
    if (ROOT / "node_modules").exists():
        (copy / "node_modules").symlink_to(ROOT / "node_modules")
    for toy in (path for pattern in ("*.py", "*.js") for path in TOYS.rglob(pattern)):
        added = copy / toy.relative_to(TOYS)
        assert not added.exists(), "a toy may only add files"
        added.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(toy, added)
    return copy


def run_in(project, *command):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST_")}
    done = subprocess.run(
        command, cwd=project, env=inherited, capture_output=True, text=True, timeout=600, check=False
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-2000:]
    return done.stdout


def test_the_toys_pass_the_tests_of_every_rule_and_their_own(project, browser):
    """It asks for `browser` so that it starts early, and skips where there is none."""
    output = run_in(project, sys.executable, "-m", "pytest", "-k", "toy", "-rpfEs", "--tb=short")
    assert "SKIPPED" not in output
    for name in ("toy_nearby", "toy_huntless", "toy_released", "toy_like_flow", "toy_like_contamination"):
        assert (
            f"PASSED tests/conformance/test_rules.py::test_a_page_plays_it_in_its_own_words[{name}]" in output
        )
    assert "PASSED tests/test_toy_format.py" in output


def test_the_toys_scripts_have_the_declared_types(project):
    need(shutil.which("node") and (ROOT / "node_modules" / "typescript").exists(), "npm ci")
    assert "toy_guess/player.js" in run_in(project, "node", "node_modules/typescript/bin/tsc", "--listFiles")
