"""[OPTIONS] and [TIMES], written afresh from lists of what is allowed, so that none can name a file."""

from collections.abc import Iterator

from scoring.inp.errors import listed, shown
from scoring.inp.sections import Row, names_in
from scoring.messages import Message, gettext_noop
from scoring.text import parse_number

MAX_TRIALS = 10_000

# The letters by which EPANET knows an option, and its name in full. The first match counts.
OPTIONS: dict[tuple[str, ...], str] = {
    ("UNIT",): "UNITS",
    ("PRES", "EXP"): "PRESSURE EXPONENT",
    ("PRES",): "PRESSURE",
    ("HEADL",): "HEADLOSS",
    ("UNBA",): "UNBALANCED",
    ("PATT",): "PATTERN",
    ("DEMA", "MODEL"): "DEMAND MODEL",
    ("DEMA", ""): "DEMAND MULTIPLIER",
    ("BACK", ""): "BACKFLOW ALLOWED",
    ("SPEC", ""): "SPECIFIC GRAVITY",
    ("EMIT", ""): "EMITTER EXPONENT",
    ("MINI", ""): "MINIMUM PRESSURE",
    ("REQ", ""): "REQUIRED PRESSURE",
    ("TOLER",): "TOLERANCE",
    ("VISC",): "VISCOSITY",
    ("TRIAL",): "TRIALS",
    ("ACCU",): "ACCURACY",
    **{
        (name,): name
        for name in ("DAMPLIMIT", "FLOWCHANGE", "HEADERROR", "HTOL", "QTOL", "RQTOL", "CHECKFREQ", "MAXCHECK")
    },
}
FILE_OPTIONS = ("HYDR", "MAP", "VERI")
UNUSED_OPTIONS = ("QUAL", "DIFF", "SEGM")


def clean_options(rows: list[Row], notes: list[Message]) -> list[Row]:
    """`rows` with only the options that are safe to run. Remarks for the user are appended to `notes`."""
    files = [row.line for row in rows if row.section == "OPTIONS" and row.has(0, *FILE_OPTIONS)]
    if files:
        template = gettext_noop("Options that name other files are ignored (line %(lines)s).")
        notes.append(Message(template, {"lines": listed(files)}))
    rows = list(_allowed(rows))
    if not option(rows, "UNITS"):
        template = gettext_noop(
            "The file names no units, so it is read in EPANET's default: US gallons a minute (GPM), feet and "
            "inches. If it is metric, add a line such as “Units LPS” under [OPTIONS]."
        )
        notes.append(Message(template))
    if option(rows, "DEMAND MODEL").upper().startswith("PDA"):
        template = gettext_noop("Demand is pressure-driven: junctions draw less where the pressure is low.")
        notes.append(Message(template))
    default = option(rows, "PATTERN")
    # EPANET writes "Pattern 1" into every file, whether or not there is one.
    if default not in ("", "1", *names_in(rows, "PATTERNS")):
        template = gettext_noop(
            "The default pattern %(id)s is not defined, so demands that use it are constant."
        )
        notes.append(Message(template, {"id": shown(default)}))
    return rows


def option(rows: list[Row], name: str) -> str:
    """The value that counts for the option `name`, in `rows` that `clean_options` has been through."""
    values = (
        row.words[-1] for row in reversed(rows) if row.section == "OPTIONS" and row.words[:-1] == name.split()
    )
    return next(values, "")


def _allowed(rows: list[Row]) -> Iterator[Row]:
    for row in rows:
        if row.section == "OPTIONS":
            if words := _option_words(row):
                yield Row(row.section, row.line, words)
        # A statistic makes EPANET keep a scratch file in the working directory.
        elif not (row.section == "TIMES" and row.has(0, "STAT")):
            yield row


def _option_words(row: Row) -> list[str]:
    if row.has(0, *FILE_OPTIONS, *UNUSED_OPTIONS):
        return []
    for keywords, name in OPTIONS.items():
        if all(row.has(index, keyword) for index, keyword in enumerate(keywords)):
            values = row.words[len(keywords) :]
            if name == "UNBALANCED" and row.has(1, "CONT") and len(values) > 1:
                return [name, "CONTINUE", _capped(values[1])]
            if name == "TRIALS" and values:
                return [name, _capped(values[0])]
            return [*name.split(), values[0]] if values else []
    if len(row.words) == 1 or row.has(0, "PREC"):
        return []
    raise row.refusal(gettext_noop("Line %(line)s: EPANET has no option called %(word)s."), word=row.words[0])


def _capped(trials: str) -> str:
    """A network that has not balanced by then never will, and must not keep the solver busy for days."""
    try:
        return str(MAX_TRIALS) if parse_number(trials) > MAX_TRIALS else trials
    except ValueError:
        return trials
