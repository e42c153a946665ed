"""Set up .venv when it is missing or out of date, then run its Python with the remaining arguments.

Usage: bootstrap.py EXTRAS ARGUMENT...  EXTRAS is a comma-separated list of pyproject.toml's extras, or "-".
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
STAMP = VENV / "installed.txt"


def install(extras):
    state = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    installed = set(STAMP.read_text().split()) if STAMP.exists() and PYTHON.exists() else set()
    if {state, *extras} <= installed:
        return
    print("Installing into .venv. This happens once, and needs the internet.", file=sys.stderr)
    has_pip = PYTHON.exists() and shutil.which("pip", path=PROGRAMS)
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", VENV]):
        sys.exit("No virtual environment could be made. On Debian or Ubuntu: apt install python3-venv")
    installer = ["uv", "pip"] if shutil.which("uv", path=PROGRAMS) else ["pip", "--disable-pip-version-check"]
    target = f".[{','.join(extras)}]" if extras else "."
    if subprocess.call([PYTHON, "-m", *installer, "install", "--quiet", "--editable", target], cwd=ROOT):
        sys.exit("The installation failed; the lines above say why. Run this again to retry.")
    STAMP.write_text(" ".join({state, *extras, *(installed if state in installed else ())}))


def main():
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Python 3.11 or later is needed, and this is {sys.version.split()[0]}.")
    if not VENV.is_symlink():  # a link leads to an environment that its owner looks after
        install([] if sys.argv[1] == "-" else sys.argv[1].split(","))
    command = [str(PYTHON), *sys.argv[2:]]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the child, which then ends by itself
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
