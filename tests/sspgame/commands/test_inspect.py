import json
from pathlib import Path

import pytest

from sspgame.cli import main

CASES = Path(__file__).parents[2] / "scoring" / "inp" / "cases"


def test_json(capsys):
    assert main(["inspect", str(CASES / "cp1252.inp"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["junctions"], result["pipes"], len(result["notes"])) == (3, 4, 1)
    assert list(result["heads"]) == ["J1", "Église", "J3", "R1"]
    assert result["heads"]["J3"] == pytest.approx(54.963, abs=1e-3)


def test_plain(capsys):
    assert main(["inspect", str(CASES / "no_coords.inp")]) == 0
    shown = capsys.readouterr().out
    assert "pressure    45.4 to 48.6 m" in shown
    assert "Note: The file has no usable coordinates" in shown


@pytest.mark.parametrize(("name", "cause"), [("dup_node.inp", "Line 7"), ("absent.inp", "no file called")])
def test_refusal_is_one_line(capsys, name, cause):
    assert main(["inspect", str(CASES / name), "--json"]) == 1
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err
