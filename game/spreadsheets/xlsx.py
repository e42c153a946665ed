"""A streaming XLSX writer. The libraries fill a temporary file first, and send nothing until the last row."""

import itertools
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from xml.sax.saxutils import escape, quoteattr

Value = str | int | float | datetime | None

CHUNK_BYTES = 64 * 1024
MAX_SHEET_ROWS = 1_048_576  # Excel's limit, with the header; further rows go on to another sheet
MAX_SHEET_BYTES = 2_000_000_000  # beyond 2 GiB a member needs ZIP64, which Excel reads badly from a stream
MAX_CELL_LENGTH = 32_767
MAX_TITLE_LENGTH = 26  # of 31, leaving room for a sheet's number
SAMPLED_ROWS = 200  # for the columns' widths
NOT_TEXT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

_DAY_ZERO = datetime.fromisoformat("1899-12-30")
_DAY = timedelta(days=1)
_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_TEXT, _MOMENT, _HEADING = 1, 2, 3  # places in cellXfs
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>'
    '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[Value]]  # read once; a time is written as its own zone's clock shows it


class _Outlet:
    """A file that cannot seek, so that zipfile writes strictly forward."""

    def __init__(self) -> None:
        self.waiting = bytearray()

    def write(self, data: bytes) -> int:
        self.waiting += data
        return len(data)

    def flush(self) -> None: ...

    def close(self) -> None: ...

    def take(self) -> bytes:
        data, self.waiting = bytes(self.waiting), bytearray()
        return data


def xlsx_chunks(table: Table) -> Iterator[bytes]:
    rows = iter(table.rows)
    sample = list(itertools.islice(rows, SAMPLED_ROWS))
    rows = itertools.chain(sample, rows)
    letters = [_letters(index) for index in range(len(table.header))]
    top = _sheet_top(table.header, sample) + _row(1, letters, table.header, _HEADING)
    outlet, sheets, row = _Outlet(), 0, next(rows, None)
    with zipfile.ZipFile(outlet, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        while row is not None or not sheets:
            sheets += 1
            with archive.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                size, number = sheet.write(top.encode()), 1
                while row is not None and number < MAX_SHEET_ROWS and size < MAX_SHEET_BYTES:
                    number += 1
                    size += sheet.write(_row(number, letters, row).encode())
                    row = next(rows, None)
                    if len(outlet.waiting) >= CHUNK_BYTES:
                        yield outlet.take()
                sheet.write(b"</sheetData></worksheet>")
        for name, content in _parts(table.title, sheets).items():
            archive.writestr(name, _XML + content)
    yield outlet.take()


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _sheet_top(header: Sequence[str], sample: list[Sequence[Value]]) -> str:
    def width(value: Value) -> int:
        return 19 if isinstance(value, datetime) else min(len(str(value)), 50)

    columns = "".join(
        f'<col min="{place}" max="{place}" width="{max(map(width, values)) + 2}" customWidth="1"/>'
        for place, values in enumerate(zip(header, *sample, strict=True), start=1)
    )
    frozen = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    views = f'<sheetViews><sheetView workbookViewId="0">{frozen}</sheetView></sheetViews>'
    return f"{_XML}<worksheet {_MAIN}>{views}<cols>{columns}</cols><sheetData>"


def _row(number: int, letters: list[str], values: Sequence[Value], text_style: int = _TEXT) -> str:
    cells = []
    for letter, value in zip(letters, values, strict=True):
        if value is None or value == "":
            continue
        if isinstance(value, str):
            cells.append(
                f'<c r="{letter}{number}" s="{text_style}" t="inlineStr"><is>{_text(value)}</is></c>'
            )
        elif isinstance(value, datetime):
            days = (value.replace(tzinfo=None) - _DAY_ZERO) / _DAY
            cells.append(f'<c r="{letter}{number}" s="{_MOMENT}"><v>{days:.8f}</v></c>')
        else:
            cells.append(f'<c r="{letter}{number}"><v>{value + 0}</v></c>')  # + 0 makes a number of a bool
    return f'<row r="{number}">{"".join(cells)}</row>'


@lru_cache(maxsize=256)
def _text(text: str) -> str:
    text = escape(NOT_TEXT.sub("\ufffd", text[:MAX_CELL_LENGTH]))
    # Excel would read _x0041_ as the letter A.
    text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
    return f"<t>{text}</t>" if text == text.strip() else f'<t xml:space="preserve">{text}</t>'


def _parts(title: str, sheets: int) -> dict[str, str]:
    name = " ".join(re.findall(r"\w+", title))[:MAX_TITLE_LENGTH].strip() or "1"
    numbers = range(1, sheets + 1)
    listed = "".join(
        f'<sheet name={quoteattr(f"{name} {n}" if n > 1 else name)} sheetId="{n}" r:id="rId{n}"/>'
        for n in numbers
    )
    types = {"workbook": "sheet.main", "styles": "styles"} | {
        f"worksheets/sheet{n}": "worksheet" for n in numbers
    }
    overrides = "".join(
        f'<Override PartName="/xl/{part}.xml" ContentType="{_TYPE}.{kind}+xml"/>'
        for part, kind in types.items()
    )
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
        ),
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATION}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{listed}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": _relations(
            [*(("worksheet", f"worksheets/sheet{n}.xml") for n in numbers), ("styles", "styles.xml")]
        ),
        "xl/styles.xml": _STYLES,
    }


def _relations(targets: list[tuple[str, str]]) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets, start=1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'
