"""Files that EPANET would refuse, but whose meaning is plain."""

import pytest

from scoring.inp import read_inp


@pytest.mark.parametrize(
    ("change", "note"),
    [
        (
            {"add": "[DEMANDS]\nJ9 5\n[EMITTERS]\nJ9 1\n[STATUS]\nP9 Closed"},
            "controls for J9, P9 are ignored",
        ),
        ({"add": "[CONTROLS]\nLINK P9 OPEN AT TIME 2"}, "controls for P9 are ignored"),
        ({"add": "[JUNCTIONS]\nJ9 0 1"}, "are left out: 1 (J9)"),
        (
            {"add": "[JUNCTIONS]\nA 0 1\nB 0\n[PIPES]\nP9 A B 9 99 99\n[STATUS]\nP9 Open"},
            "left out: 2 (A, B)",
        ),
        ({"add": "[QUALITY]\nJ9 1\n[SOURCES]\nJ9\n[ENERGY]\nPump U9 Price 1\n[REPORT]\nNodes J9"}, ""),
        ({"add": "[CURVES]\nunused 2 1\nunused 1 1\n[VENDOR]\n;nothing"}, ""),
        ({"old": "[JUNCTIONS]", "new": "  [junc] ;nodes"}, ""),
        ({"old": " ", "new": "\xa0"}, ""),
        ({"old": " ", "new": "\xa0 "}, ""),
        ({"old": "\n", "new": "\r"}, ""),
        ({"old": "J1 10 5", "new": "J1 10,0 5,000 ;" + "long " * 500}, "Commas in numbers"),
        ({"old": "J1 10 5", "new": "J1 10." + "0" * 2000 + ' 5 ""'}, ""),
    ],
    ids=lambda value: ascii(value)[:60],
)
def test_opens_as_the_tidy_file_does(edited, heads, notes, change, note):
    assert heads(edited(**change)) == pytest.approx(heads(edited()))
    found = notes(edited(**change))
    assert note in found
    assert bool(found) == bool(note)


def test_sections_come_in_any_order(edited, heads):
    data = edited(case="everything")
    sections = data.removesuffix(b"[END]\n").split(b"[")[1:]
    assert heads(b"[" + b"[".join(reversed(sections)), 7200) == pytest.approx(heads(data, 7200))


@pytest.mark.parametrize("rename", ["Ü{}", '"{} Street"', "{}_" + "x" * 60, "~{}", "泵{}"])
def test_any_id_can_be_awkward(edited, heads, rename):
    text = edited(case="everything").decode()
    names = ["J2", "J5", "T1", "P7", "U1", "V1", "V2", "day", "lift", "volume", "loss"]
    lines = [[rename.format(w) if w in names else w for w in line.split()] for line in text.splitlines()]
    renamed = "\n".join(map(" ".join, lines)).encode()
    found = heads(renamed, 14400)
    assert list(found.values()) == pytest.approx(list(heads(text.encode(), 14400).values()))
    typed = rename.format("J2").strip('"')
    inp = read_inp(renamed)
    assert typed in found
    assert inp.text.isascii()
    assert inp.typed_id(inp.epanet_id(typed)) == typed
