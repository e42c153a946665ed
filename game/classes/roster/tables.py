"""An uploaded file as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from scoring.text import TextError, decode_with_guess, numbered_rows

MAX_FILE_BYTES = 2_000_000
MAX_UNPACKED_BYTES = 10_000_000
MAX_PARTS = 500
MAX_SHEETS = 10
MAX_COLUMNS = 100
MAX_FILLED_ROWS = 10_000
EXCEL_ROWS = 1_048_576
OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # also the wrapper of a workbook with a password

NumberedRow = tuple[int, list[str]]


@dataclass(frozen=True)
class Table:
    rows: list[NumberedRow]  # without the empty ones
    sheet: str = ""
    code_page: str | None = None  # a guess, where the file is not Unicode


def read_tables(data: bytes) -> list[Table]:
    """A text file's one table, or a workbook's visible sheets with the active one first."""
    if len(data) > MAX_FILE_BYTES:
        raise _too_large(_("A roster can have at most %(limit)s MB."), MAX_FILE_BYTES // 1_000_000)
    if data.startswith(OLD_EXCEL):
        message = _("This is an old Excel file, or it has a password. Save it as XLSX or CSV, without one.")
        raise Refusal("roster_format", message)
    return _workbook(data) if data.startswith(b"PK\x03\x04") else [_text_table(data)]


def _text_table(data: bytes) -> Table:
    try:
        text, code_page = decode_with_guess(data)
        if text.count("\n") > 10 * MAX_FILLED_ROWS:
            text = text.rstrip("\n\t ;,")  # spreadsheets save rows that once held something
            _check_length(text.count("\n") // 10)
        rows = numbered_rows(text)
    except TextError as error:
        raise Refusal.from_scoring("roster_format", error) from None
    _check_length(len(rows))
    # An open quotation mark swallows the students below it into one cell.
    if rows and text.count('"') % 2 and "\n" in rows[-1][1][-1]:
        raise Refusal(
            "roster_format", _("Row %(row)s opens a quotation mark and never closes it."), row=rows[-1][0]
        )
    return Table([(number, cells[:MAX_COLUMNS]) for number, cells in rows], code_page=code_page)


def _workbook(data: bytes) -> list[Table]:
    from openpyxl import load_workbook

    try:
        _check_archive(data)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            sheets.sort(key=lambda sheet: sheet is not book.active)
            tables = [Table(list(_filled_rows(sheet)), sheet.title) for sheet in sheets[:MAX_SHEETS]]
    except Refusal:
        raise
    except Exception:  # a damaged workbook fails in openpyxl, zipfile, zlib or the XML parser, in many ways
        raise _unreadable() from None
    return [table for table in tables if table.rows]


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            message = _("Unpacked, this workbook is larger than %(limit)s MB. Save just the list as CSV.")
            raise _too_large(message, MAX_UNPACKED_BYTES // 1_000_000)
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise _unreadable()  # zipfile bounds what it unpacks only for these two
            with archive.open(part) as stream:
                content = stream.read(
                    part.file_size + 1
                )  # a part that understates its size fails its checksum
            # No spreadsheet declares entities, which could multiply the text once more.
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise _unreadable()


def _filled_rows(sheet: Any) -> Iterator[NumberedRow]:
    sheet.reset_dimensions()  # some programs state a size of one cell
    filled = 0
    rows = islice(sheet.iter_rows(max_col=MAX_COLUMNS, values_only=True), EXCEL_ROWS)
    for number, values in enumerate(rows, start=1):
        if values.count(None) < len(values) and any(cells := [_text(value) for value in values]):
            filled += 1
            _check_length(filled)
            yield number, cells


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value).strip()


def _check_length(rows: int) -> None:
    if rows > MAX_FILLED_ROWS:
        raise _too_large(_("This file has more than %(limit)s rows."), MAX_FILLED_ROWS)


def _too_large(message: Any, limit: int) -> Refusal:
    return Refusal("too_large", message, status=413, limit=limit)


def _unreadable() -> Refusal:
    return Refusal(
        "roster_format", _("This file is damaged, or it is not XLSX. Save it again as XLSX or CSV.")
    )
