"""Checks that the links join up the nodes, and leaves out what no water can reach."""

from scoring.distances import connected_parts
from scoring.inp.errors import NetworkError, listed
from scoring.inp.sections import LINK_SECTIONS, NODE_SECTIONS, Row, names_in
from scoring.messages import Message, gettext_noop

# Where a row that only adds to a node or a link names it.
NODE_COLUMN = {"DEMANDS": 0, "EMITTERS": 0, "MIXING": 0}
LINK_COLUMN = {"STATUS": 0, "LEAKAGE": 0, "CONTROLS": 1}


def keep_supplied(rows: list[Row], notes: list[Message]) -> list[Row]:
    """`rows` without the junctions that no source reaches, which are named in `notes`. Raises NetworkError.

    One such junction would leave EPANET unable to solve any.
    """
    nodes, links = _by_id(rows, NODE_SECTIONS), _by_id(rows, LINK_SECTIONS)
    _check_ends(nodes, links)
    rows = _without_leftovers(rows, notes)
    stranded = _stranded(nodes, links)
    if not stranded:
        return rows
    template = gettext_noop(
        "Junctions that no link connects to a tank or reservoir are left out: %(count)s (%(ids)s)."
    )
    notes.append(
        Message(template, {"count": len(stranded), "ids": listed(n for n in nodes if n in stranded)})
    )
    rows = [
        row
        for row in rows
        if not (row.section in NODE_SECTIONS and row.words[0] in stranded)
        and not (row.section in LINK_SECTIONS and row.words[1] in stranded)
    ]
    return _without_leftovers(rows, [])


def _by_id(rows: list[Row], sections: tuple[str, ...]) -> dict[str, Row]:
    found: dict[str, Row] = {}
    for row in rows:
        if row.section in sections and (first := found.setdefault(row.words[0], row)) is not row:
            template = gettext_noop("Line %(line)s: the ID %(id)s is already used on line %(first)s.")
            raise row.refusal(template, id=row.words[0], first=first.line)
    return found


def _check_ends(nodes: dict[str, Row], links: dict[str, Row]) -> None:
    for name, row in links.items():
        for end in row.words[1:3]:
            if end in nodes:
                continue
            if similar := next((node for node in nodes if node.casefold() == end.casefold()), ""):
                template = gettext_noop(
                    "Line %(line)s: %(id)s ends at %(node)s, but that node is spelt %(similar)s. "
                    "Capitals matter in IDs."
                )
                raise row.refusal(template, id=name, node=end, similar=similar)
            template = gettext_noop("Line %(line)s: %(id)s ends at %(node)s, but there is no such node.")
            raise row.refusal(template, id=name, node=end)


def _without_leftovers(rows: list[Row], notes: list[Message]) -> list[Row]:
    nodes, links = names_in(rows, *NODE_SECTIONS), names_in(rows, *LINK_SECTIONS)
    kept, leftovers = [], []
    for row in rows:
        columns, known = (NODE_COLUMN, nodes) if row.section in NODE_COLUMN else (LINK_COLUMN, links)
        # A control that does not start with LINK is garbled, not left over: EPANET says so.
        garbled = row.section == "CONTROLS" and (
            len(row.words) < 6 or not row.has(0, "LINK", "PIPE", "PUMP", "VALVE")
        )
        if row.section not in columns or garbled or (name := row.word(columns[row.section])) in known:
            kept.append(row)
        else:
            leftovers.append((row.line, name))
    if leftovers:
        template = gettext_noop(
            "Demands, settings and controls for %(ids)s are ignored: the network has no such node or link "
            "(line %(lines)s)."
        )
        lines, names = zip(*leftovers, strict=True)
        notes.append(Message(template, {"ids": listed(dict.fromkeys(names)), "lines": listed(lines)}))
    return kept


def _stranded(nodes: dict[str, Row], links: dict[str, Row]) -> set[str]:
    index = {name: number for number, name in enumerate(nodes)}
    parts = connected_parts(
        len(nodes), ((index[row.words[1]], index[row.words[2]]) for row in links.values())
    )
    supplied = {parts[index[name]] for name, row in nodes.items() if row.section != "JUNCTIONS"}
    junctions = {name for name, row in nodes.items() if row.section == "JUNCTIONS"}
    stranded = {name for name in junctions if parts[index[name]] not in supplied}
    if not junctions:
        raise NetworkError(gettext_noop("The network has no junctions."))
    if not supplied:
        raise NetworkError(gettext_noop("The network has no tank or reservoir to supply it."))
    if stranded == junctions:
        raise NetworkError(
            gettext_noop("No link connects a junction to a tank or reservoir. Is the file cut short?")
        )
    return stranded
