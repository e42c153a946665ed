"""Clean environments, made with uv because it is quick. Run as a module, this fills uv's cache."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.servers import ROOT

PYTHONS = ("3.11", "3.13")


def uv(*arguments):
    result = subprocess.run(
        [sys.executable, "-m", "uv", *map(str, arguments)], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def find_python(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for path in pyenv.glob(f"versions/{version}.*/bin/python"):
        return path
    try:
        return uv("python", "find", "--system", "--no-project", version)
    except AssertionError:
        return None


def install(python, folder, *requirements):
    """Returns the folder of the new environment's programs."""
    uv("venv", "--no-project", "--python", python, folder)
    uv("pip", "install", "--python", folder, *requirements)
    return Path(folder, "Scripts" if os.name == "nt" else "bin")


if __name__ == "__main__":
    for python in filter(None, map(find_python, PYTHONS)):
        with tempfile.TemporaryDirectory() as scratch:
            install(python, scratch, "--requirements", ROOT / "pyproject.toml")
