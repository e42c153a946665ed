"""Finding the header row, and what its columns hold."""

import re
from dataclasses import dataclass

from game.classes.names import folded
from game.classes.roster.tables import NumberedRow

SEARCHED_ROWS = 30
MAX_TITLE_LENGTH = 60

# Without case, accents, spaces or punctuation. Of two columns with one meaning, the title listed first wins.
FIRST = "firstname firstnames givenname givennames forename forenames vorname vornamen rufname first"
LAST = "lastname lastnames surname familyname nachname familienname zuname last"
FULL = (
    "fullname vollstandigername vollstaendigername studentname nameofstudent sortablename "
    "namevorname nachnamevorname vornamenachname vornamename vorundnachname vorundzuname "
    "lastnamefirstname firstnamelastname firstandlastname surnamefirstname lastfirst "
    "name names namen student students participant participants pupil learner displayname anzeigename "
    "studentin studierende studierender teilnehmer teilnehmerin teilnehmerinnen teilnehmende "
    "schuler schueler schulerin schuelerin schulerinnen schulername"
)
STUDENT_ID = (
    "studentid studentnumber studentno matriculationnumber matriculationno matrikelnummer matrikelnr "
    "matrikel matrnr matnr mtknr schulernummer schulerid idnumber idnummer sisuserid orgdefinedid id"
)


@dataclass(frozen=True)
class Header:
    position: int  # among the table's rows
    titles: list[str]
    first: int | None
    last: int | None
    full: int | None
    student_id: int | None

    @property
    def columns(self) -> list[int]:
        return sorted(c for c in (self.first, self.last, self.full, self.student_id) if c is not None)

    def is_repeated_in(self, cells: list[str]) -> bool:
        """As at the top of each page of a printed list."""
        return all(cell(cells, column) == self.titles[column] for column in self.columns)


def cell(cells: list[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


def find_header(rows: list[NumberedRow]) -> Header | None:
    """The row with the most known titles. A heading above it, such as "Students", may look like one too."""
    best = None
    for position, (_, cells) in enumerate(rows[:SEARCHED_ROWS]):
        header = _as_header(position, cells)
        if header and (best is None or _is_better(header, best)):
            best = header
    return best


def _is_better(later: Header, earlier: Header) -> bool:
    if earlier.is_repeated_in(later.titles):
        return False
    if len(later.columns) != len(earlier.columns):
        return len(later.columns) > len(earlier.columns)
    # Of two rows alike, the upper one is a heading only if it is narrower or stands right above.
    widths = [sum(map(bool, header.titles)) for header in (later, earlier)]
    return widths[0] > widths[1] or (widths[0] == widths[1] and later.position == earlier.position + 1)


def _as_header(position: int, cells: list[str]) -> Header | None:
    titles = [folded(re.sub(r"\(.*?\)", "", text[:MAX_TITLE_LENGTH])).replace(" ", "") for text in cells]

    def column(known: str) -> int | None:
        return next((titles.index(title) for title in known.split() if title in titles), None)

    first, last, full = column(FIRST), column(LAST), column(FULL)
    if first is not None and last is None:
        last = column("name")  # as in "Name;Vorname"
    elif last is not None and first is None:
        first = column("name")  # as in "Name,Surname"
    if first is not None and last is not None:
        full = None
    elif full is not None:
        first = last = None
    elif first is None and last is None:
        return None
    return Header(position, cells, first, last, full, column(STUDENT_ID))
