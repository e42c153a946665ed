import csv
import io
import re
from datetime import datetime
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from game.spreadsheets import xlsx
from game.spreadsheets.tables import Table, attachment, csv_text, table_chunks

NOON = datetime(2026, 7, 1, 12, 30, 5, tzinfo=ZoneInfo("Europe/Vienna"))
ROW = ['Jörg; "J", <&>', "007", "=1+1", 12, -0.5, 66.666667, True, None, NOON]


def written(rows, file_type, title="Table"):
    header = [f"c{index}" for index in range(len(rows[0]))] if rows else ["c0"]
    return b"".join(table_chunks(Table(title, header, rows), file_type))


def workbook(rows, **options):
    return openpyxl.load_workbook(io.BytesIO(written(rows, "xlsx", **options)))


@pytest.mark.parametrize(("language", "separator", "point"), [("en", ",", "."), ("de", ";", ",")])
def test_csv_follows_the_language(language, separator, point):
    with translation.override(language):
        data = written([ROW], "csv")
    assert data.startswith(b"\xef\xbb\xbfc0") and data.endswith(b"\r\n")
    _header, row = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=separator)
    assert row == [
        ROW[0],
        "007\t",
        "'=1+1",
        "12",
        f"-0{point}5",
        f"66{point}666667",
        "1",
        "",
        "2026-07-01 12:30:05",
    ]


def test_csv_marks_only_texts_that_excel_would_convert():
    for text in (
        "0123",
        "123456789012",
        "1E5",
        "3-4",
        "1/2",
        "1.10",
        "12:30",
        "MAR1",
        "1 Dez",
        "TRUE",
        "10 15",
    ):
        assert csv_text(text) == f"{text}\t"
    for text in ("", "12345678", "Anna-Lena", "J511 J14", "Mark 2 Bot", "May", "O'Neill"):
        assert csv_text(text) == text


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.text(alphabet='=+-@\t\r\n ,;"a1\0', max_size=8))
def test_no_csv_cell_is_a_formula_whichever_separator_reads_it(text):
    data = written([["x", text], [text, "x"]], "csv").decode("utf-8-sig")
    for separator in ",;\t":
        for row in csv.reader(io.StringIO(data, newline=""), delimiter=separator):
            assert not any(cell.startswith(("=", "+", "-", "@")) for cell in row)


def test_xlsx_keeps_types():
    sheet = workbook([[*ROW, " a\0b ", *range(20)]], title="A/B: [the] long title of a sheet?").active
    cells = sheet[2]
    assert [cell.value for cell in cells[:8]] == [*ROW[:6], 1, None]
    assert [(cell.data_type, cell.number_format) for cell in cells[:3]] == [("s", "@")] * 3
    assert abs(cells[8].value - NOON.replace(tzinfo=None)).total_seconds() < 0.01
    assert cells[9].value == " a\ufffdb "
    assert sheet["AD2"].value == 19
    assert (sheet.title, sheet.freeze_panes, sheet["A1"].font.b) == ("A B the long title of a sh", "A2", True)


@pytest.mark.parametrize(("count", "sizes"), [(0, [0]), (3, [3]), (4, [3, 1]), (7, [3, 3, 1])])
def test_xlsx_goes_on_to_another_sheet_at_the_row_limit(monkeypatch, count, sizes):
    monkeypatch.setattr(xlsx, "MAX_SHEET_ROWS", 4)
    sheets = [[row[0] for row in sheet.values] for sheet in workbook([[n] for n in range(count)])]
    assert [len(sheet) - 1 for sheet in sheets] == sizes
    assert {sheet[0] for sheet in sheets} == {"c0"}
    assert [value for sheet in sheets for value in sheet[1:]] == list(range(count))


@pytest.mark.parametrize("file_type", ["csv", "xlsx"])
def test_the_first_chunk_leaves_before_the_last_row_is_read(file_type):
    rows = ([n, str(n**7)] for n in range(10**9))
    assert len(next(table_chunks(Table("Endless", ["a", "b"], rows), file_type))) < 200_000


@pytest.mark.parametrize("name", ['../a"b\r\nSet-Cookie: x', "Übung 1", "水" * 80, "", "\u202egpj.exe"])
def test_file_names_are_safe(name):
    pattern = (
        r"""attachment; filename="[A-Za-z0-9-]{1,100}\.csv"; filename\*=UTF-8''[A-Za-z0-9%-]{1,300}\.csv"""
    )
    assert re.fullmatch(pattern, attachment(name, "csv"))


def test_file_names_keep_their_letters():
    assert attachment("Übung 1", "csv").endswith("\"Ubung-1.csv\"; filename*=UTF-8''%C3%9Cbung-1.csv")
