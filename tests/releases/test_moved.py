"""The tables that keep released paths importing."""

import pkgutil
import subprocess
import sys

import pytest

from game import _moved as game_moves
from game.contests.formats import format_of
from scoring import _moved as scoring_moves
from tests.support.contests import make_contest
from tests.support.game import shipped_level
from tests.support.servers import ROOT

# Importing this one installs Twisted's reactor.
MOVES = {
    old: new
    for old, new in (scoring_moves.MOVED | game_moves.MOVED).items()
    if old != "game.operations.server"
}


def test_an_old_path_gives_the_very_same_object():
    for old, new in MOVES.items():
        if not old.endswith("*"):
            assert pkgutil.resolve_name(old) is pkgutil.resolve_name(new), old
    assert pkgutil.resolve_name("game.operations.rehearsal.plan") is pkgutil.resolve_name(
        "game.rehearsal.plan"
    )


@pytest.mark.parametrize("old", [old for old in scoring_moves.MOVED if ":" not in old])
def test_an_old_module_can_be_the_first_import_of_a_program(old):
    package, _dot, name = old.rpartition(".")
    program = f"import {old}\nfrom {package} import {name}\nprint({old}.__name__, {name} is {old})"
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.stdout.split() == [scoring_moves.MOVED[old], "True"], done.stderr


def test_threads_that_import_an_old_path_together_all_get_the_module():
    program = """
from concurrent.futures import ThreadPoolExecutor
import scoring

def load(_):
    from scoring.levelfile import clean_settings
    return clean_settings.__name__

print(*set(ThreadPoolExecutor(4).map(load, range(4))), scoring.levelfile.__spec__.name)
"""
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.stdout.split() == ["clean_settings", "scoring.level.file"], done.stderr


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("scoring.bundle", {"FORMAT", "VERSION", "read_bundle"}),
        ("scoring.hunt", {"REPAIR_HOURS", "MAX_LEAKS", "dig", "Hidden"}),
        ("scoring.hunt_events", {"PressureLeak", "event", "Hidden"}),
        ("scoring.planner.result", {"Run", "Plan"}),
    ],
)
def test_import_star_still_gives_the_names_that_moved(module, names):
    imported = {}
    exec(f"from {module} import *", imported)
    assert names <= set(imported)


def test_what_never_existed_still_fails_as_usual():
    with pytest.raises(ImportError, match="no_such_name"):
        from scoring.bundle import no_such_name  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import game.operations.rehearsal.no_such_module  # noqa: F401


def test_the_released_way_to_plan_rounds_still_works(teacher):
    from game.contests.planning import RoundPlan

    plans = RoundPlan(shipped_level("dma-5-flow"), 60, 3), RoundPlan(None, 90, leak_count=2, is_warm_up=True)
    placement, hunt = make_contest(teacher, *plans).rounds.all()
    assert (placement.format, placement.evaluations) == ("placement", 3)
    assert (format_of(hunt).title, hunt.seconds, hunt.is_warm_up) == ("Hunt for 2 leaks", 90, True)
