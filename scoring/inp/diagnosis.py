"""Turns EPANET's report on a file that it refuses into one sentence about the file as typed."""

import re

from scoring.inp.errors import NetworkError, shown
from scoring.inp.file import InpFile
from scoring.inp.sections import Row, split_rows
from scoring.messages import gettext_noop

# By EPANET's error code. `row` is the line as typed, and `word` what EPANET objects to.
UNREADABLE = gettext_noop(
    "Line %(line)s: “%(row)s” is incomplete or not in EPANET's format for [%(section)s]."
)
BAD_VALUE = gettext_noop("Line %(line)s: %(word)s is not a value that EPANET allows in “%(row)s”.")
BAD_NUMBER = gettext_noop("Line %(line)s: “%(row)s” has %(word)s where a number is needed.")
NOT_POSITIVE = gettext_noop(
    "Line %(line)s: the length, diameter and roughness of %(id)s must be above 0, not %(word)s."
)
ROW_ERRORS = {
    **dict.fromkeys((202, 209, 211, 213), BAD_VALUE),
    203: gettext_noop(
        "Line %(line)s: “%(row)s” names a node that the network does not have, or that has no supply."
    ),
    204: gettext_noop(
        "Line %(line)s: “%(row)s” names a link that the network does not have, or that has no supply."
    ),
    205: gettext_noop("Line %(line)s: the pattern %(word)s is not defined under [PATTERNS]."),
    206: gettext_noop("Line %(line)s: the curve %(word)s is not defined under [CURVES]."),
    207: gettext_noop(
        "Line %(line)s: “%(row)s” sets a check valve or general purpose valve, which EPANET forbids."
    ),
    208: gettext_noop(
        "Line %(line)s: the required pressure must be at least 0.1 above the minimum pressure."
    ),
    219: gettext_noop(
        "Line %(line)s: valve %(id)s is joined directly to a tank or reservoir. Put a pipe between them."
    ),
    220: gettext_noop(
        "Line %(line)s: valve %(id)s is joined directly to another valve. Put a pipe between them."
    ),
    221: gettext_noop(
        "Line %(line)s: “%(row)s” is out of place. A rule runs RULE, IF, THEN, ELSE, PRIORITY."
    ),
    222: gettext_noop("Line %(line)s: %(id)s starts and ends at the same node."),
}
# EPANET finds these once the file is read, and names an ID in place of a line.
ELEMENT_ERRORS = {
    225: (
        ("TANKS", "RESERVOIRS"),
        gettext_noop(
            "Line %(line)s: the initial level of tank %(id)s must lie between its minimum and maximum, "
            "and all three within its volume curve."
        ),
    ),
    226: (("PUMPS",), gettext_noop("Line %(line)s: pump %(id)s has neither a head curve nor a power.")),
    227: (
        ("PUMPS",),
        gettext_noop("Line %(line)s: the head curve of pump %(id)s must fall as the flow rises."),
    ),
    230: (
        ("CURVES",),
        gettext_noop("Line %(line)s: the x values of curve %(id)s must rise from point to point."),
    ),
}


def explain(inp: InpFile, report: str) -> NetworkError:
    """The first error in EPANET's `report` on `inp`, told with the line and the IDs as they were typed."""
    error = re.search(r"Error (\d+):? *(.*)", report)
    code, cause = (int(error[1]), error[2].strip()) if error else (0, report.strip())
    if code in ELEMENT_ERRORS:
        sections, template = ELEMENT_ERRORS[code]
        name = cause.split()[-1]
        for row in split_rows(inp.text):
            if row.section in sections and row.words[0] == name:
                return NetworkError(template, line=int(row.comment), id=_typed(inp, name))
    # The report repeats the faulty row, whose comment is its line in the file as typed.
    if echo := re.search(r" ;(\d+)$", report, re.MULTILINE):
        row = next(row for row in split_rows(inp.source) if row.line == int(echo[1]))
        word = re.search(r" (\S+) in \[\w+\] section", cause)
        return _row_error(code, row, _typed(inp, word[1]) if word else row.words[-1])
    return NetworkError(gettext_noop("EPANET cannot open this network: %(cause)s."), cause=shown(cause))


def _typed(inp: InpFile, name: str) -> str:
    return shown(inp.typed_id(name).partition(";")[0])  # copies of curves have a suffix


def _row_error(code: int, row: Row, word: str) -> NetworkError:
    template = ROW_ERRORS.get(code, UNREADABLE)
    if template == BAD_VALUE and word not in row.words[1:] and row.section in ("TIMES", "RULES"):
        template = UNREADABLE
    elif code == 202 and not re.fullmatch(r"[-+.\de]*\d", word):
        template = BAD_NUMBER
    elif code == 202 and row.section == "PIPES" and word in row.words[3:6]:
        template = NOT_POSITIVE
    return row.refusal(template, row=" ".join(row.words), section=row.section, id=row.words[0], word=word)
