"""Brings rows into the shape that EPANET 2.3 reads: older syntax is translated, and leftovers are dropped."""

import re
from collections import Counter
from collections.abc import Iterator

from scoring.inp.errors import NetworkError, listed
from scoring.inp.options import option
from scoring.inp.sections import LINK_SECTIONS, MAX_WORDS, NODE_SECTIONS, Row, names_in
from scoring.messages import Message, gettext_noop
from scoring.text import parse_number

# EPANET pays no heed to further words. A curve's fourth is its type, which follows from its use.
WORDS_READ = {
    "JUNCTIONS": 4,
    "RESERVOIRS": 9,
    "TANKS": 9,
    "PIPES": 8,
    "PUMPS": 11,
    "VALVES": 8,
    "DEMANDS": 3,
    "EMITTERS": 2,
    "LEAKAGE": 3,
    "MIXING": 3,
    "CURVES": 3,
    "PATTERNS": MAX_WORDS,
}
MAX_OTHER_WORDS = 10
WORDS_NEEDED = {"PIPES": 3, "PUMPS": 3, "VALVES": 5}
METRIC_UNITS = ("LPS", "LPM", "MLD", "CMH", "CMD", "CMS", "SI")
SMOOTH = "1e-09"
# EPANET's time to read grows with the square of the first, and with the links for each of the second.
MAX_TABLES = 20_000
MAX_RANGES = 100


def repair(rows: list[Row], notes: list[Message]) -> list[Row]:
    """`rows` as this version of EPANET takes them. Remarks for the user are appended to `notes`."""
    rows = list(_without_stubs(rows, notes))
    rows = list(_from_older_versions(rows))
    rows = list(_with_ranges_spelt_out(rows))
    _note_long_patterns(rows, notes)
    for row in rows:
        _trim(row)
    _smooth_pipes(rows, notes)
    _note_defaults(rows, notes)
    rows = list(_with_used_curves(rows))
    _check_valve_curves(rows)
    if len(names_in(rows, "PATTERNS")) + len(names_in(rows, "CURVES")) > MAX_TABLES:
        raise NetworkError(
            gettext_noop("The network has more than %(limit)s patterns and curves."), limit=MAX_TABLES
        )
    return rows


def _note(notes: list[Message], template: str, rows: list[Row]) -> None:
    if rows:
        notes.append(Message(template, {"lines": listed(row.line for row in rows)}))


def _number(word: str) -> float | None:
    try:
        return parse_number(word)
    except ValueError:
        return None


def _without_stubs(rows: list[Row], notes: list[Message]) -> Iterator[Row]:
    stubs = []
    for row in rows:
        while not row.words[-1]:
            row.words.pop()
        if len(row.words) < WORDS_NEEDED.get(row.section, 1):
            stubs.append(row)
        else:
            yield row
    _note(
        notes,
        gettext_noop("Links whose rows are incomplete are left out, as in EPANET (line %(lines)s)."),
        stubs,
    )


def _from_older_versions(rows: list[Row]) -> Iterator[Row]:
    nodes = names_in(rows, *NODE_SECTIONS)
    for row in rows:
        if row.section == "DEMANDS" and row.has(0, "MULT") and row.words[0] not in nodes:
            row = Row("OPTIONS", row.line, ["DEMAND", "MULTIPLIER", row.word(1)])
        elif row.section == "PUMPS" and _number(row.word(3)) is not None:
            yield from _pump_with_inline_curve(row)
        elif row.section == "RULES" and row.has(0, "RULE"):
            row.words = [
                "RULE",
                str(row.line),
            ]  # nothing refers to a rule's label, which may be several words
        yield row


def _pump_with_inline_curve(row: Row) -> Iterator[Row]:
    """EPANET 2.2 still reads a power, a design point or three points in place of keywords."""
    match row.words[3:]:
        case [power]:
            row.words[3:] = ["POWER", power]
            return
        case [head, flow]:
            points = [(flow, head)]
        case [shutoff, head, flow, last_head, last_flow, *_]:
            points = [("0", shutoff), (flow, head), (last_flow, last_head)]
        case _:
            return
    curve = f"pump;{row.line}"  # no typed ID has a semicolon
    row.words[3:] = ["HEAD", curve]
    yield from (Row("CURVES", row.line, [curve, *point]) for point in points)


def _with_ranges_spelt_out(rows: list[Row]) -> Iterator[Row]:
    """[STATUS] takes a range of IDs, which must not depend on their aliases."""
    links = [row for row in rows if row.section in LINK_SECTIONS]
    ranges = 0
    for row in rows:
        if row.section != "STATUS" or len(row.words) < 3:
            yield row
            continue
        if (ranges := ranges + 1) > MAX_RANGES:
            template = gettext_noop("Line %(line)s: [STATUS] has more than %(limit)s ranges of links.")
            raise row.refusal(template, limit=MAX_RANGES)
        first, last, *_, status = row.words
        low, high = _leading_number(first), _leading_number(last)
        for link in links:
            name = link.words[0]
            inside = low <= _leading_number(name) <= high if low > 0 and high > 0 else first <= name <= last
            check_valve = link.section == "PIPES" and (link.has(6, "CV") or link.has(7, "CV"))
            curve_valve = link.section == "VALVES" and link.has(4, "GPV") and _number(status) is not None
            if inside and not check_valve and not curve_valve:
                yield Row("STATUS", row.line, [name, status])


def _leading_number(name: str) -> int:
    digits = re.match(r"[+-]?\d{1,18}", name, re.ASCII)
    return int(digits[0]) if digits else 0


def _note_long_patterns(rows: list[Row], notes: list[Message]) -> None:
    template = gettext_noop(
        "As in EPANET, only the first 39 factors on a pattern's line are read (line %(lines)s)."
    )
    _note(notes, template, [row for row in rows if row.section == "PATTERNS" and len(row.words) > MAX_WORDS])


def _trim(row: Row) -> None:
    del row.words[WORDS_READ.get(row.section, MAX_OTHER_WORDS) :]
    if row.section in ("TANKS", "RESERVOIRS") and len(row.words) > 7 and row.words[7][:1] in ("", "*"):
        row.words[7] = "*"
    if row.section == "RULES" and row.has(0, "PRIO") and len(row.words) < 2:  # would crash EPANET
        raise row.refusal(gettext_noop("Line %(line)s: the rule's priority has no value."))


def _smooth_pipes(rows: list[Row], notes: list[Message]) -> None:
    if not option(rows, "HEADLOSS").upper().startswith("D-W"):
        return
    smooth = [row for row in rows if row.section == "PIPES" and _number(row.word(5)) == 0]
    for row in smooth:
        row.words[5] = SMOOTH
    _note(
        notes,
        gettext_noop("Pipes with a roughness of 0 are taken as perfectly smooth (line %(lines)s)."),
        smooth,
    )


def _note_defaults(rows: list[Row], notes: list[Message]) -> None:
    template = gettext_noop(
        "Pipes without a length, diameter or roughness get EPANET's defaults (line %(lines)s)."
    )
    _note(notes, template, [row for row in rows if row.section == "PIPES" and len(row.words) < 6])
    if option(rows, "UNITS").upper().startswith(METRIC_UNITS):
        template = gettext_noop(
            "Pumps of constant power deliver their stated kilowatts, as in EPANET 2.2. "
            "EPANET 2.3 may show higher heads behind them (line %(lines)s)."
        )
        pumps = [row for row in rows if row.section == "PUMPS"]
        _note(notes, template, [row for row in pumps if any(row.has(i, "POWER") for i in (3, 5, 7, 9))])


def _with_used_curves(rows: list[Row]) -> Iterator[Row]:
    """Unused curves cannot get a file refused, and one used in two ways is copied, as its units differ."""
    uses: dict[str, dict[str, str]] = {}
    for row in rows:
        for column, use in _curve_columns(row):
            if name := row.word(column):
                copies = uses.setdefault(name, {})
                row.words[column] = copies.setdefault(use, f"{name};{use}" if copies else name)
    for row in rows:
        if row.section != "CURVES":
            yield row
        elif row.words[0] in uses:
            # A tank whose curve is left without a point would crash EPANET.
            if _number(row.word(1)) is None or _number(row.word(2)) is None:
                template = gettext_noop("Line %(line)s: a point of curve %(id)s needs two numbers.")
                raise row.refusal(template, id=row.words[0])
            for copy in uses[row.words[0]].values():
                yield Row("CURVES", row.line, [copy, *row.words[1:]])


def _check_valve_curves(rows: list[Row]) -> None:
    """EPANET interpolates between two points without checking that they exist."""
    points = Counter(row.words[0] for row in rows if row.section == "CURVES")
    for row in rows:
        if row.section == "VALVES" and row.has(4, "GPV") and points[row.word(5)] < 2:
            template = gettext_noop(
                "Line %(line)s: valve %(id)s needs a head loss curve of two or more points."
            )
            raise row.refusal(template, id=row.words[0])


def _curve_columns(row: Row) -> list[tuple[int, str]]:
    match row.section:
        case "PUMPS":
            return [(i + 1, "head") for i in range(3, len(row.words), 2) if row.has(i, "HEAD")]
        case "VALVES":
            return [(5, "head")] if row.has(4, "GPV") else [(7, "opening")] if row.has(4, "PCV") else []
        case "TANKS" | "RESERVOIRS" if row.word(7) != "*":
            return [(7, "volume")]
    return []
