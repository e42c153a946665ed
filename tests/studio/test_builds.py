from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from game.levels.bundles import load_built_level, store_bundle
from game.levels.models import BundleChunk, Revision
from game.studio import limits
from game.studio.models import Build
from game.studio.worker import tidy_up
from scoring import sandbox
from scoring.rules import rule_names
from scoring.rules.classic import Classic
from tests.support.networks import ROOT, grid
from tests.support.studio import Editor, run_waiting_builds

LONG_AGO = timezone.now() - timedelta(days=2)


def test_settings_are_checked_before_any_build(editor, monkeypatch):
    for rule in rule_names():
        suggested = editor.get(f"suggestion/?rule={rule}").json()
        assert editor.post("state/", settings=suggested).json()["problem"] is None
    editor.post("state/", settings={"max_sensors": 2})
    for wrong in ({"max_sensors": "x"}, {"rule": "os"}, {"district": "Atlantis"}, {"leak": {"flow": -1}}):
        assert editor.change(**wrong).status_code == 400
    assert editor.post("state/", settings=[]).status_code == 400
    assert editor.get("suggestion/?rule=os").status_code == 400
    assert editor.draft.settings["max_sensors"] == 2

    assert "only 9 free sites" in editor.change(max_sensors=10).json()["problem"]
    monkeypatch.setattr(Classic, "limits", replace(Classic.limits, targets=5))
    assert "Choose a district" in editor.change(max_sensors=2).json()["problem"]
    assert "Choose a district" in editor.post("build/").json()["message"]
    assert not DBTaskResult.objects.exists()


def test_marks_outside_the_district_wait_in_the_draft(quick, teacher):
    editor = Editor(teacher, (ROOT / "networks" / "c-town.inp").read_bytes())
    nodes = editor.get("map.json").json()["nodes"]
    inside, outside = (
        next(node["id"] for node in nodes if (node["district"], node["kind"]) == (name, "junction"))
        for name in ("DMA3", "DMA1")
    )
    state = editor.change(district="dma 3", max_sensors=2, blocked=[inside, outside, "gone"]).json()
    assert (state["settings"]["district"], set(state["settings"]["blocked"])) == ("DMA3", {inside, outside})
    editor.post("build/")
    assert Build.objects.get().settings["blocked"] == [inside]


def test_a_new_goal_needs_no_simulation_and_replaces_the_unpublished_build(built, monkeypatch):
    first = built.state["latest"]
    assert first["random"] <= first["goal"] == first["proposed"] <= first["best"]
    assert dict(first["curve"])[2] == pytest.approx(first["best"], abs=1e-4)
    assert built.post("build/").json()["build"] is None  # nothing has changed

    monkeypatch.setattr(sandbox, "build_bundle", None)
    latest = built.build(goal=1)["latest"]
    assert (latest["goal"], latest["best"], latest["number"]) == (1, first["best"], 1)
    assert latest["warnings"]
    assert load_built_level(Revision.objects.get()).goal == 1
    assert BundleChunk.objects.count() == 1
    assert built.build(goal=None)["latest"] == first


def test_builds_wait_in_line_and_can_be_cancelled(editor, teacher, monkeypatch):
    other = Editor(teacher, grid(3))
    editor.post("build/")
    editor.post("build/")
    assert DBTaskResult.objects.count() == 1
    monkeypatch.setattr(limits, "MAX_ACTIVE_BUILDS", 1)
    assert other.post("build/").json()["code"] == "too_many"
    monkeypatch.setattr(limits, "MAX_ACTIVE_BUILDS", 2)
    assert other.post("build/").json()["build"]["ahead"] == 1

    Build.objects.update(beat_at=LONG_AGO)
    assert (editor.state["build"]["state"], editor.state["build"]["no_worker"]) == ("waiting", True)
    assert editor.post("build/cancel/").json()["build"]["state"] == "cancelled"
    other.client.post(f"{other.url}delete/")
    run_waiting_builds()
    assert (editor.state["build"]["state"], Revision.objects.count()) == ("cancelled", 0)

    DBTaskResult.objects.update(enqueued_at=LONG_AGO)
    tidy_up()
    assert not DBTaskResult.objects.exists()


@pytest.mark.parametrize("state", ["waiting", "running"])
def test_a_dead_workers_build_fails_and_can_be_tried_again(editor, state):
    editor.change(max_sensors=2)
    editor.post("build/")
    DBTaskResult.objects.update(status="RUNNING", started_at=timezone.now())
    Build.objects.update(state=state, digest=store_bundle(b"half a bundle"))
    assert editor.state["build"]["state"] == state

    DBTaskResult.objects.update(started_at=LONG_AGO)
    Build.objects.update(beat_at=LONG_AGO)
    assert "its worker stopped" in editor.state["build"]["problem"]
    assert (DBTaskResult.objects.count(), BundleChunk.objects.count()) == (0, 0)
    assert editor.build()["build"]["state"] == "done"


def test_whatever_happens_during_a_build_ends_in_a_clear_state(editor, monkeypatch):
    real = sandbox.build_bundle

    def meanwhile(happening):
        def build(*arguments, **options):
            happening()
            return real(*arguments, **options)

        monkeypatch.setattr(sandbox, "build_bundle", build)
        editor.change(max_sensors=2)
        editor.post("build/")
        run_waiting_builds()
        assert (Revision.objects.count(), BundleChunk.objects.count()) == (0, 0)

    def crash():
        raise sandbox.Interrupted("Stopped with code %(code)s.", code=-11)

    meanwhile(crash)
    assert editor.state["build"]["problem"] == "Stopped with code -11."
    meanwhile(lambda: 1 / 0)
    assert "failed on the server" in editor.state["build"]["problem"]
    meanwhile(lambda: editor.post("build/cancel/"))
    assert editor.state["build"]["state"] == "cancelled"
    meanwhile(lambda: editor.client.post(f"{editor.url}delete/"))
    assert not Build.objects.exists()
