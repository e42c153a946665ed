"""Rewrites each word in a form that EPANET's tokeniser cannot misread or overrun a buffer with."""

import math
import re
from collections.abc import Container

from scoring.inp.errors import listed
from scoring.inp.sections import Row
from scoring.messages import Message, gettext_noop
from scoring.text import parse_number

ID_COLUMNS = {
    "JUNCTIONS": (0, 3),
    "PIPES": (0, 1, 2),
    "DEMANDS": (0, 2),
    **dict.fromkeys(("EMITTERS", "LEAKAGE", "STATUS", "MIXING", "PATTERNS", "CURVES"), (0,)),
}
MAX_ID_LENGTH = 255
MAX_VALUE_LENGTH = 24

# Printable ASCII but for quotes and semicolons; "[" would start a section, and "~" starts an alias.
_PLAIN_ID = re.compile(r"(?![\[~])[!#-:<-~]{1,31}")
_PLAIN_NUMBER = re.compile(r"[+-]?\d{1,11}(?:\.\d{0,11})?", re.ASCII)
_KEYWORD = re.compile(r"(?!nan|inf)(?:[a-z][a-z0-9_./()-]*|2comp\w*|[<>=*]{1,2})", re.ASCII | re.IGNORECASE)
_CLOCK = re.compile(r"[\d.]{1,5}(?::[\d.]{0,6}){1,2}", re.ASCII)
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
MAX_SECONDS = 2**31 - 1  # EPANET counts time in 32 bits on Windows
SECONDS_IN = {"SEC": 1, "MIN": 60, "DAY": 86_400}


class Speller:
    """Gives awkward IDs an alias, and numbers a decimal point."""

    def __init__(self) -> None:
        self.aliases: dict[str, str] = {}
        self._comma_lines: list[int] = []
        self._ambiguous: list[tuple[Row, str]] = []

    def spell(self, row: Row) -> list[str]:
        """The words of `row`, with IDs and numbers as EPANET can read them."""
        ids = id_columns(row)
        return [
            self._id(row, word) if i in ids else self._value(row, word) for i, word in enumerate(row.words)
        ]

    def finish(self, notes: list[Message]) -> None:
        """Append a remark on decimal commas to `notes`. Raises NetworkError if they could all mark thousands."""
        if self._ambiguous and len(self._ambiguous) == len(self._comma_lines):
            row, word = self._ambiguous[0]
            template = gettext_noop(
                "Line %(line)s: the comma in %(word)s could mark decimals or thousands. "
                "Write the number with a decimal point and no comma."
            )
            raise row.refusal(template, word=word)
        if self._comma_lines:
            template = gettext_noop("Commas in numbers are read as decimal points (line %(lines)s).")
            notes.append(Message(template, {"lines": listed(sorted(set(self._comma_lines)))}))

    def _id(self, row: Row, word: str) -> str:
        if _PLAIN_ID.fullmatch(word):
            return word
        if not word or len(word) > MAX_ID_LENGTH or re.search(r"[\x00-\x1f\x7f]", word):
            template = gettext_noop(
                "Line %(line)s: “%(word)s” is no ID. An ID has 1 to %(limit)s visible characters."
            )
            raise row.refusal(template, word=word, limit=MAX_ID_LENGTH)
        return self.aliases.setdefault(word, f"~{len(self.aliases) + 1}")

    def _value(self, row: Row, word: str) -> str:
        if _PLAIN_NUMBER.fullmatch(word) and row.section != "TIMES":
            return word
        if _KEYWORD.fullmatch(word) or _CLOCK.fullmatch(word):
            return word[:MAX_VALUE_LENGTH]
        try:
            number = parse_number(word)
        except ValueError:
            number = math.nan
        if math.isnan(number) and row.section == "TIMES":
            template = gettext_noop("Line %(line)s: “%(word)s” is not a time such as 6.5, 6:30 or 30 MIN.")
            raise row.refusal(template, word=word)
        if math.isnan(number) or " " in word:
            raise row.refusal(gettext_noop("Line %(line)s: “%(word)s” is not a number."), word=word)
        if row.section == "TIMES":
            _check_time(row, number)
        if word.count(",") == 1 and word.rfind(".") < word.find(","):
            self._comma_lines.append(row.line)
            if _COMMA_OR_THOUSANDS.fullmatch(word):
                self._ambiguous.append((row, word))
        return repr(number)


def _check_time(row: Row, number: float) -> None:
    """A negative or overflowing time makes EPANET read outside a pattern."""
    if not 0 <= number * SECONDS_IN.get(row.words[-1][:3].upper(), 3600) <= MAX_SECONDS:
        raise row.refusal(gettext_noop("Line %(line)s: a time must lie between 0 and 68 years."))


def id_columns(row: Row) -> Container[int]:
    """The positions of the words in `row` that are IDs."""
    match row.section:
        case "RESERVOIRS" | "TANKS":  # EPANET tells them apart by the number of words alone
            return (0, 2) if len(row.words) == 3 else (0, 7)
        case "PUMPS":
            return (0, 1, 2, *(i + 1 for i in range(3, len(row.words), 2) if row.has(i, "HEAD", "PATT")))
        case "VALVES":
            return (0, 1, 2, 5, 7) if row.has(4, "GPV") else (0, 1, 2, 7)
        case "CONTROLS":
            return (1,) if row.has(4, "TIME", "CLOCKTIME") else (1, 5)
        case "RULES":
            return (1,) if row.has(0, "RULE") else () if row.has(1, "SYST") else (2,)
        case "OPTIONS":
            return (1,) if row.has(0, "PATT") else ()
    return ID_COLUMNS.get(row.section, ())
