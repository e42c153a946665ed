import html
import io
import json
import re
import zipfile

import pytest

from game.levels.models import BundleChunk, Level
from game.studio import limits
from scoring import inp, sandbox
from scoring.bundle import read_bundle
from scoring.bundle.attachments import attach
from scoring.catalog import shipped
from sspgame.cli import main
from tests.support.game import make_player
from tests.support.networks import ROOT, grid, loop
from tests.support.studio import Editor, send_file

CASES = ROOT / "tests" / "scoring" / "inp" / "cases"


def test_the_page_shows_what_inspect_prints(quick, teacher, capsys):
    for name in ("no_units", "cp1252", "stale_coords", "no_coords", "utf16", "decimal_comma", "everything"):
        path = CASES / f"{name}.inp"
        assert main(["inspect", str(path)]) == 0
        lines = capsys.readouterr().out.splitlines()
        page = Editor(teacher, path.read_bytes()).get().text
        facts = {key: value.strip() for key, value in re.findall(r'data-fact="(\w+)">([^<]*)', page)}
        notes = [html.unescape(note) for note in re.findall(r"data-note>([^<]*)", page)]
        assert facts == dict(line.split(maxsplit=1) for line in lines if not line.startswith("Note: "))
        assert notes == [line.removeprefix("Note: ") for line in lines if line.startswith("Note: ")]

    assert main(["inspect", str(CASES / "dup_node.inp")]) == 1
    refusal = send_file(teacher, (CASES / "dup_node.inp").read_bytes()).json()["message"]
    assert capsys.readouterr().err == f"sspgame: {refusal}\n"


def test_a_refused_file_names_the_cause_and_leaves_nothing(quick, teacher, monkeypatch):
    level = shipped()[0].path.read_bytes()
    for name, data, words in [
        ("town.net", b"\x06\x09<EPANET2>\x04\x00", "File > Export > Network"),
        ("empty.inp", b"", "not an EPANET .inp file"),
        ("town.ssplevel", loop(), "not an exported level"),
        ("cut.ssplevel", level[:-30], "damaged"),
        ("bad.ssplevel", attach(level, {"network.inp": b"hello"}), "not an EPANET .inp file"),
        ("bomb.ssplevel", attach(level, {"about.json": b" " * 10**6}), "about.json is too large"),
        ("odd.ssplevel", attach(level, {"about.json": b"[]"}), "about.json"),
    ]:
        response = send_file(teacher, data, name)
        assert (response.status_code, words in response.json()["message"]) == (400, True), response.json()
    monkeypatch.setattr(limits, "MAX_STORED_BYTES", 10)
    assert send_file(teacher, loop()).json()["code"] == "no_space"
    monkeypatch.setattr(sandbox, "run_child", None)  # these limits need no reading
    monkeypatch.setattr(inp, "MAX_BYTES", 10)
    assert send_file(teacher, loop()).status_code == 413
    monkeypatch.setattr(limits, "MAX_LEVELS", 0)
    assert send_file(teacher, loop()).json()["code"] == "too_many"
    assert not Level.objects.exists()
    assert not BundleChunk.objects.exists()


def test_a_level_moves_to_another_teacher_as_one_file(built):
    built.change(title='Öd "<b>"\n\x00town', description="By night")
    response = built.get("revisions/1/export/?network=1")
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''%C3%B6d-b-town.ssplevel"
    assert read_bundle(response.content).max_sensors == 2

    copy = Editor(make_player(is_teacher=True), response.content, "renamed.zip")
    state = copy.state
    assert (state["title"], state["description"], state["audience"]) == ('Öd "<b>" town', "By night", None)
    assert state["latest"] == built.state["latest"]
    assert copy.draft.latest.revision.digest == built.draft.latest.revision.digest
    assert (
        "network.inp" not in zipfile.ZipFile(io.BytesIO(copy.get("revisions/1/export/").content)).namelist()
    )
    assert copy.change(max_sensors=1).json()["problem"] is None


def test_a_level_without_its_network_file_can_change_only_its_goal(built):
    other = make_player(is_teacher=True)
    copy = Editor(other, built.get("revisions/1/export/").content, "town.ssplevel")
    assert copy.get("revisions/1/export/?network=1").status_code == 409
    assert copy.build(goal=12.5)["latest"]["goal"] == 12.5
    assert copy.publish().json()["audience"] == "me"
    assert "without its network file" in copy.change(max_sensors=1).json()["problem"]
    assert copy.post("build/").status_code == 400

    assert send_file(other, grid(3), url=f"{copy.url}network/").status_code == 200
    assert copy.state["problem"] is None


@pytest.mark.parametrize("slug", ["dma-5-flow", "l-town"])
def test_a_shipped_level_is_imported_as_built(quick, teacher, slug):
    data = next(level for level in shipped() if level.slug == slug).path.read_bytes()
    state = Editor(teacher, data, "level.ssplevel").state
    assert (state["problem"], state["latest"]["is_outdated"]) == (None, False)


def test_another_file_keeps_what_still_fits(built, teacher):
    built.publish()
    built.change(blocked=["J0_0", "J2_2"], costs={"J2_1": 5})
    assert send_file(teacher, b"nonsense", url=f"{built.url}network/").status_code == 400
    assert len(built.get("map.json").json()["nodes"]) == 10

    send_file(teacher, grid(2), "small.inp", f"{built.url}network/")
    state = built.state
    assert (state["settings"]["blocked"], state["settings"]["costs"]) == (["J0_0"], {})
    assert state["latest"]["is_outdated"]
    assert len(built.get("map.json").json()["nodes"]) == 5
    assert len(json.loads(built.client.get(f"/levels/{built.slug}/map.json").content)["nodes"]) == 10
