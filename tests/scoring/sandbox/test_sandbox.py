import os
import subprocess
import sys
import tempfile
import time

import psutil
import pytest

from scoring.bundle import read_bundle
from scoring.bundle.attachments import attach
from scoring.catalog import NETWORKS, shipped
from scoring.inp import load_network
from scoring.messages import ScoringError
from scoring.sandbox import Cancelled, Caps, Interrupted, build_bundle, inspect_network, verify_bundle
from tests.support.networks import ROOT, grid, loop

SETTINGS = {"max_sensors": 2, "leak": {"flow": 5}}
SLOW = grid(45)


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Whatever happens, neither a file nor a process is left behind."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    assert not list(tmp_path.iterdir())
    assert not children()


def children(pid=None):
    found = []
    for process in psutil.Process(pid).children(recursive=True):
        try:
            found += [process] * ("scoring.sandbox.child" in process.cmdline())
        except psutil.Error:
            continue
    return found


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_inspecting_gives_the_network_at_that_time():
    path = NETWORKS / "net3.inp"
    assert inspect_network(path.read_bytes(), "03:00") == load_network(path, 3 * 3600)


def test_a_build_gives_a_bundle_and_touches_no_file_that_the_network_names(scratch):
    shares = []
    source = loop(f'Hydraulics Save "{scratch}/saved.hyd"\n[REPORT]\nFile "{scratch}/report.txt"')
    level = read_bundle(build_bundle(source, SETTINGS, "loop", progress=shares.append))
    assert (level.slug, level.best.score) == ("loop", 100)
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)


def test_a_refusal_comes_back_with_its_template():
    with pytest.raises(ScoringError) as refusal:
        build_bundle(loop(), {**SETTINGS, "blocked": ["J9"]})
    assert type(refusal.value) is ScoringError
    assert refusal.value.message.params == {"key": "blocked", "site": "J9"}
    assert "%(site)s" in refusal.value.message.template


def test_absurd_values_are_a_refusal():
    with pytest.raises(ScoringError) as refusal:
        inspect_network(loop("[JUNCTIONS]\nK 1e150 0\n[PIPES]\nQ J3 K 10 100 100"))
    assert type(refusal.value) is ScoringError


@pytest.mark.parametrize(
    ("source", "cause"), [(grid(80), "up to 12000"), (b"\n<EPANET2>", "Export")], ids=["size", "net"]
)
def test_some_refusals_need_no_process(source, cause, monkeypatch):
    monkeypatch.delattr("scoring.sandbox.run_child")
    with pytest.raises(ScoringError, match=cause):
        build_bundle(source, SETTINGS)


def test_an_imported_level_is_tried_in_the_sandbox():
    data = shipped()[0].path.read_bytes()
    assert read_bundle(verify_bundle(attach(data, {"more": b"x"}))).best == read_bundle(data).best
    with pytest.raises(ScoringError, match="damaged"):
        verify_bundle(data[:-30])


def test_a_build_runs_humbly_without_secrets_and_can_be_cancelled(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "sqlite://")
    shares = [0]

    def cancelled():
        if shares[-1] > 0:
            child = children()[0]
            assert child.nice() == getattr(psutil, "IDLE_PRIORITY_CLASS", 19)
            assert "DATABASE_URL" not in child.environ()
        return shares[-1] > 0

    with pytest.raises(Cancelled):
        build_bundle(SLOW, SETTINGS, progress=shares.append, cancelled=cancelled)
    assert 0 < shares[-1] < 0.5


@pytest.mark.parametrize(
    ("caps", "cause"), [(Caps(0.2, 999), r"after 0\.2 seconds"), (Caps(99, 20), "20 MB")]
)
def test_the_caps_stop_a_build(caps, cause):
    with pytest.raises(Interrupted, match=cause):
        build_bundle(SLOW, SETTINGS, caps=caps)


def test_a_killed_child_is_an_error_that_invites_another_try():
    with pytest.raises(Interrupted, match=r"stopped unexpectedly.*Try again"):
        build_bundle(SLOW, SETTINGS, progress=lambda share: [child.kill() for child in children()])


def test_an_error_in_the_caller_ends_the_child():
    with pytest.raises(ZeroDivisionError):
        build_bundle(SLOW, SETTINGS, progress=lambda share: 1 / 0)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot remove a folder that is in use")
def test_the_child_dies_with_its_parent_and_removes_the_network(scratch):
    code = (
        "from scoring.sandbox import build_bundle; from tests.support.networks import grid\n"
        "build_bundle(grid(45), {'max_sensors': 2}, progress=lambda share: share and print(flush=True))"
    )
    environment = {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=ROOT, env=environment, stdout=subprocess.PIPE
    ) as parent:
        parent.stdout.readline()
        (child,) = children(parent.pid)
        parent.kill()

    def gone():
        try:
            return child.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    eventually(gone)


def test_the_child_waits_on_its_parent_through_another_file_than_standard_input():
    code = (
        "import os; from scoring.sandbox.child import take_lifeline\n"
        "lifeline = take_lifeline(); print(os.read(0, 1), os.read(lifeline, 1))"
    )
    child = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, input=b"x", capture_output=True, check=True
    )
    assert child.stdout.split() == [b"b''", b"b'x'"]
