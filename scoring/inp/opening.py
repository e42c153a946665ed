"""Opens a file in EPANET without touching the working directory or the process's locale."""

import contextlib
import locale
import os
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from scoring.inp.diagnosis import explain
from scoring.inp.file import InpFile

if TYPE_CHECKING:
    from scoring.inp.project import Project

# The working directory, the locale and C's `strtok` belong to the whole process.
_PROCESS = threading.Lock()
# There EPANET keeps scratch files in the temporary folder by itself, and cannot open a path with accents.
_WINDOWS = os.name == "nt"


@contextlib.contextmanager
def open_project(inp: InpFile) -> Iterator["Project"]:
    """`inp` as an EPANET project in L/s and metres, with its solver closed.

    EPANET's errors leave the block as NetworkError. It checks tanks and pumps only when the solver opens.
    """
    from scoring.inp.project import Project

    with tempfile.TemporaryDirectory(prefix="sspgame-") as name:
        folder = Path(name).resolve()
        network, report = folder / "network.inp", folder / "report.txt"
        network.write_bytes(inp.text.encode("ascii") + _own_settings(folder))
        project = Project(inp)
        try:
            # EPANET tries out its scratch names in the working directory when a project is created.
            with _PROCESS, _own_locale(), contextlib.chdir(folder):
                project.createproject()
                locale.setlocale(locale.LC_NUMERIC, "C")
                if _WINDOWS:
                    project.open(network.name, report.name, "")
                else:
                    project.open(str(network), str(report), str(folder / "results.bin"))
            project.prepare()
            yield project
        except RuntimeError as error:
            if str(error) != project.get_last_error_desc():
                raise
            project.close()  # writes out the report
            raise explain(inp, f"{report.read_text('latin-1')}\n{error}") from None
        finally:
            project.deleteproject()


@contextlib.contextmanager
def _own_locale() -> Iterator[None]:
    """Creating a project switches the process to the user's number format."""
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        yield
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


def _own_settings(folder: Path) -> bytes:
    # Otherwise saved hydraulics go to the working directory. After a quoted space EPANET reads on
    # past the end of the words, so a blank comment follows.
    path = os.fsencode(folder / "hydraulics.bin")
    save = b"" if _WINDOWS else b'HYDRAULICS SAVE "%s" ;%s' % (path, b" " * len(path))
    return b"[OPTIONS]\n%s\n[REPORT]\nSUMMARY NO\n[END]\n" % save
