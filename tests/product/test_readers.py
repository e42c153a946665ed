"""Damaged rosters and level files are read or refused with a message.

The readers of networks, bundles, planner settings and matrices have such a test beside their others.
"""

import io
import zipfile
from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from game.classes.roster.reader import read_roster
from game.common.errors import Refusal
from scoring.level.file import clean_settings, parse_toml
from scoring.messages import ScoringError
from tests.product.awkward import seeded

ROSTER = 'Term list\n\nFirst name;Last name;Student ID\nAlpha;"Bötchen; jr";1001\nBéta;Straße;01002\n'
LEVEL = {
    "rule": '"classic"',
    "max_sensors": "3",
    "goal": "50.0",
    "time": '"03:30"',
    "district": '"DMA 1"',
    "blocked": '["J1", 2]',
    "costs": "{J1 = 10}",
    "leak": "{flow = 1.5}",
}
TOML_VALUES = [
    "nan",
    "-inf",
    "1e999",
    "9" * 400,
    "0x" + "f" * 5_000,
    "true",
    "1979-05-27",
    "07:32:00.5",
    "[[]]",
]
TOML_VALUES += ['"\\u0000"', '""', "{a = {}}", "{flow = nan}", "[" * 2_000, "[0x" + "f" * 5_000 + "]"]
SPLINTERS = [b"", b"\0", b'"', b"\r", b"\xff\xfe", b"\xed\xa0\x80", b"<", b"9" * 30, b"-1", b"x" * 300]

cuts = st.lists(
    st.tuples(st.integers(0, 10**6), st.integers(0, 8), st.sampled_from(SPLINTERS) | st.binary(max_size=3)),
    min_size=1,
    max_size=3,
)


def damaged(data, cuts):
    for place, length, splinter in cuts:
        at = place % (len(data) + 1)
        data = data[:at] + splinter + data[at + length :]
    return data


def check_roster(data):
    try:
        roster = read_roster(data)
    except Refusal as refusal:
        assert str(refusal)
        return
    assert roster.entries or roster.problems
    for entry in roster.entries if not roster.problems else ():
        assert entry.name and "\0" not in entry.name + entry.student_id
        assert len(entry.name) <= 120 and len(entry.sort_name) <= 120 and len(entry.student_id) <= 60


@seeded(100)
@given(st.sampled_from(["utf-8", "utf-16", "cp1252"]), cuts)
def test_a_damaged_csv_roster(encoding, cuts):
    check_roster(damaged(ROSTER.encode(encoding), cuts))


def test_a_damaged_workbook():
    book = Workbook()
    for row in (["Name", "Student ID"], ["Alpha Bot", 1001], ["Beta Bot", 1002.5]):
        book.active.append(row)
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if name.startswith(("xl/", "["))}

    @seeded(100)
    @given(st.sampled_from([None, *parts]), cuts)
    def check(broken, cuts):
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            for name, content in parts.items():
                archive.writestr(zipfile.ZipInfo(name), damaged(content, cuts) if name == broken else content)
        check_roster(stream.getvalue() if broken else damaged(stream.getvalue(), cuts))

    check()


def level_file(values):
    return "\n".join(f"{key} = {value}" for key, value in values.items()).encode()


def check_level(data):
    with suppress(ScoringError):
        settings = clean_settings(parse_toml(data))
        assert clean_settings(settings) == settings


def test_any_value_in_a_level_file():
    assert clean_settings(parse_toml(level_file(LEVEL)))["max_sensors"] == 3
    for key in LEVEL:
        for value in TOML_VALUES:
            check_level(level_file(LEVEL | {key: value}))


@seeded(100)
@given(cuts)
def test_a_damaged_level_file(cuts):
    check_level(damaged(level_file(LEVEL), cuts))
