"""The students in a file, and every problem with its row."""

import re
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from game.classes.models import MAX_NAME_LENGTH, MAX_STUDENT_ID_LENGTH, MAX_STUDENTS
from game.classes.names import name_key, sort_name
from game.classes.roster.headers import Header, cell, find_header
from game.classes.roster.tables import NumberedRow, Table, read_tables
from game.common.errors import Refusal
from game.players.nicknames import visible_text

# What lists and learning platforms write among the students.
SUMMARY = re.compile(
    r"(grand total|total|sum|count|summe|gesamt|insgesamt|anzahl|points possible)"
    r"( (students|participants|teilnehmer|teilnehmende|studierende))?[\s:=\d.,]*",
    re.IGNORECASE,
)
FORMULA_ERROR = re.compile(r"#[A-ZÜ/0]{2,}[!?]?")
ROUNDED_NUMBER = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
NO_HEADER = gettext_lazy(
    "No column of names was found. Put a row above the students that says “Name”, "
    "or “First name” and “Last name”."
)


@dataclass(frozen=True)
class Entry:
    row: int
    name: str
    sort_name: str
    student_id: str = ""


@dataclass
class Roster:
    entries: list[Entry] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)  # by row; any of them stops the import
    notes: list[str] = field(default_factory=list)  # how the file was understood


def read_roster(data: bytes, *, pasted: bool = False) -> Roster:
    """Raises Refusal where the file as a whole cannot be read."""
    roster = Roster()
    table, header = _choose_table(read_tables(data), roster.notes, pasted)
    rows = table.rows[header.position + 1 :]
    if len(rows) > 2 * MAX_STUDENTS:
        raise too_many_students()
    left_out = []
    for number, cells in rows:
        if header.position >= 0 and header.is_repeated_in(cells):
            continue
        if _is_remark(cells, header):
            left_out.append(str(number))
        else:
            _read_row((number, cells), header, roster)
    if left_out:
        roster.notes.append(
            _("Rows left out, as they hold no student: %(rows)s.") % {"rows": ", ".join(left_out)}
        )
    if not roster.entries and not roster.problems:
        raise _empty()
    if len(roster.entries) > MAX_STUDENTS:
        raise too_many_students()
    name_parts = (header.first, header.last)
    if header.full is None and not all(any(cell(cells, part) for _n, cells in rows) for part in name_parts):
        roster.notes.append(_("This list has only first names or only last names. Is a column missing?"))
    _find_repeats(roster)
    return roster


def too_many_students() -> Refusal:
    return Refusal(
        "too_many", gettext_lazy("A class can have at most %(limit)s students."), limit=MAX_STUDENTS
    )


def _empty() -> Refusal:
    return Refusal("roster_empty", gettext_lazy("There are no students in this list."))


def _choose_table(tables: list[Table], notes: list[str], pasted: bool) -> tuple[Table, Header]:
    if not tables or not tables[0].rows:
        raise _empty()
    headed = [(table, header) for table in tables if (header := find_header(table.rows))]
    if headed:
        table, header = max(headed, key=lambda found: len(found[1].columns))
        titles = ", ".join(visible_text(header.titles[column][:100]) for column in header.columns)
        notes.append(_("Columns read: %(titles)s. No other column is stored.") % {"titles": titles})
    else:
        table, header = tables[0], _bare_list(tables[0], pasted)
        notes.append(_("There is no header, so every row is read as one student's name."))
    if len(tables) > 1:
        notes.append(_("Only the sheet “%(sheet)s” is read.") % {"sheet": table.sheet})
    if table.code_page:
        notes.append(
            _(
                "The file does not say its encoding and is read as %(encoding)s. Check the letters in the names."
            )
            % {"encoding": table.code_page}
        )
    return table, header


def _bare_list(table: Table, pasted: bool) -> Header:
    """One column of names needs no header. With more, nothing says which is which."""
    columns = {column for _, cells in table.rows for column, text in enumerate(cells) if text}
    if (
        pasted
        and columns == {0, 1}
        and not any(re.search(r"[\d@]", "".join(cells)) for _, cells in table.rows)
    ):
        columns = {0}  # "Last, First", one a line
    if len(columns) > 1:
        raise Refusal("roster_header", NO_HEADER)
    return Header(-1, [""] * (max(columns) + 1), None, None, max(columns), None)


def _is_remark(cells: list[str], header: Header) -> bool:
    filled = [text for text in cells if text]
    if SUMMARY.fullmatch(filled[0]) and not any(c.isalpha() for text in filled[1:] for c in text):
        return True
    return len(filled) == 1 and "@" not in filled[0] and not any(cell(cells, c) for c in header.columns)


def _read_row(row: NumberedRow, header: Header, roster: Roster) -> None:
    number, cells = row
    if len(header.titles) == 1:
        cells = [
            ", ".join(filter(None, cells))
        ]  # nothing makes a spreadsheet quote "Last, First" in one column
    first, last, full, student_id = (
        visible_text(cell(cells, column)[: 10 * MAX_NAME_LENGTH])
        for column in (header.first, header.last, header.full, header.student_id)
    )
    name = full or f"{first} {last}".strip()
    # Spreadsheets keep leading zeros by ="007" or '007.
    student_id = re.sub(r'^="(.*)"$|^\'', lambda found: found[1] or "", student_id)
    if any(cells[len(header.titles) :]):
        problem = _("This row has more cells than the header. Put a name with a comma in quotation marks.")
    elif broken := next(filter(FORMULA_ERROR.fullmatch, (first, last, full, student_id)), None):
        problem = _("A formula has failed here: %(value)s") % {"value": broken[:20]}
    else:
        problem = _name_problem(name) or _id_problem(student_id)
    if problem:
        roster.problems.append((number, problem))
    else:
        roster.entries.append(Entry(number, name, sort_name(name, last), student_id))


def _name_problem(name: str) -> str:
    if not name:
        return _("The name is missing.")
    if len(name) > MAX_NAME_LENGTH:
        return _("A name can have at most %(limit)s characters.") % {"limit": MAX_NAME_LENGTH}
    if not any(character.isalpha() for character in name):
        return _("“%(name)s” is not a name.") % {"name": name}
    if "\ufffd" in name:
        return _("Letters in “%(name)s” were lost. Save the list as XLSX, or as CSV in UTF-8.") % {
            "name": name
        }
    return ""


def _id_problem(student_id: str) -> str:
    if len(student_id) > MAX_STUDENT_ID_LENGTH:
        return _("A student ID can have at most %(limit)s characters.") % {"limit": MAX_STUDENT_ID_LENGTH}
    if ROUNDED_NUMBER.fullmatch(student_id):
        return _("The spreadsheet has rounded this ID to %(value)s. Format its column as text.") % {
            "value": student_id
        }
    return ""


def _find_repeats(roster: Roster) -> None:
    ids: dict[str, Entry] = {}
    names: dict[tuple[str, ...], Entry] = {}
    for entry in roster.entries:
        namesake = names.setdefault(name_key(entry.name), entry)
        if entry.student_id and (earlier := ids.setdefault(entry.student_id, entry)) is not entry:
            problem = _("Row %(row)s has the same student ID.") % {"row": earlier.row}
        elif namesake is not entry and not (entry.student_id and namesake.student_id):
            message = _("Row %(row)s has the same name. If they are two people, give each a student ID.")
            problem = message % {"row": namesake.row}
        else:
            continue
        roster.problems.append((entry.row, problem))
    roster.problems.sort()
