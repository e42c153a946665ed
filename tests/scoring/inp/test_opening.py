"""A network file reaches no other file, and opening one leaves the process as it was."""

import locale
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest

from scoring.inp import NetworkError, open_project, read_inp


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory, which also holds the folder for temporary files."""
    scratch = tmp_path / "with two spaces é"
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def simulate(project):
    project.solveH()
    project.solveQ()
    project.report()


@pytest.mark.parametrize("exists", [False, True])
@pytest.mark.parametrize(
    "add",
    [
        "[OPTIONS]\nHYDRAULICS SAVE {}",
        "[OPTIONS]\nHYDRAULICS USE {}",
        "[options]\n\thydrant saved {}",
        '[OPTIONS]\n" HYDR" "SAVE" "{}"',
        '"[OPTIONS]"\nHYDR SAVE {}',
        "[OPTIONS]\rHYDR SAVE {}",
        "[OPTIONS]\nHY\0DR SAVE {}",
        "[OPTIONS]\nMAP {}",
        "[OPTIONS]\nVERIFY {}",
        "[REPORT]\nNODES ALL\nFILE {}",
        "[REPORT]x\nNODES ALL\nfilename {}",
        "[BACKDROP]\nFILE {}",
        # EPANET would read the rest of a long line as a new one.
        "[OPTIONS]\n;" + "x" * 1022 + "HYDRAULICS SAVE {}",
        "[TITLE]\n" + "x" * 1023 + "[OPTIONS]\nHYDRAULICS SAVE {}",
        '[PATTERNS]\n" [OPTIONS]" 1\nHYDRAULICS SAVE {}',
    ],
    ids=lambda value: ascii(value)[:40],
)
def test_named_file_is_neither_read_nor_written(edited, folder, add, exists):
    target = folder / "other.txt"
    if exists:
        target.write_text("private")
    with suppress(NetworkError):
        inp = read_inp(edited(add=add.format(target.name)))
        with open_project(inp) as project:
            assert target.name not in inp.text
            simulate(project)
    assert target.read_text() == "private" if exists else not target.exists()


def test_file_options_are_ignored_with_a_note(edited, heads, notes):
    data = edited(add="[OPTIONS]\nHydraulics Use C:\\Users\\me\\run 1.hyd")
    assert heads(data) == heads(edited())
    assert "name other files are ignored (line 25)" in notes(data)


def test_scratch_files_stay_in_a_folder_that_is_removed(edited, folder):
    before = list(folder.iterdir())
    with open_project(read_inp(edited("Duration 0", "Duration 2\nStatistic Averaged"))) as project:
        simulate(project)
        assert Path.cwd() == folder
        assert list(folder.iterdir()) == before
    with pytest.raises(NetworkError), open_project(read_inp(edited("LPS", "buckets"))):
        pass
    assert list(folder.rglob("*")) == before


@pytest.mark.parametrize("name", ["de_DE.UTF-8", "C.UTF-8"])
def test_locale_neither_matters_nor_changes(cases, heads, monkeypatch, name):
    expected = heads(cases / "dw.inp")
    before = locale.setlocale(locale.LC_NUMERIC)
    try:
        try:
            locale.setlocale(locale.LC_NUMERIC, name)
        except locale.Error:
            pytest.skip(f"the locale {name} is not installed")
        monkeypatch.setenv("LC_ALL", name)
        for own in (name, "C"):
            locale.setlocale(locale.LC_NUMERIC, own)
            assert heads(cases / "dw.inp") == expected
            assert locale.setlocale(locale.LC_NUMERIC) == own
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)


def test_reading_loads_no_heavy_library(cases):
    script = (
        "import sys, scoring.text, scoring.distances, scoring.inp; scoring.inp.read_inp(sys.argv[1]);"
        "print({'epanet', 'wntr', 'scipy'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, str(cases / "base.inp")]
    assert subprocess.check_output(command, cwd=cases.parents[3], text=True).strip() == "set()"
