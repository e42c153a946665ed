"""Reads an .inp file into a form that is safe to hand to EPANET."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from scoring.inp.drawing import Drawing, read_drawing
from scoring.inp.errors import NetworkError, shown
from scoring.inp.options import clean_options
from scoring.inp.repairs import repair
from scoring.inp.sections import (
    LINK_SECTIONS,
    MAP_SECTIONS,
    NODE_SECTIONS,
    Counts,
    Row,
    count_rows,
    split_rows,
)
from scoring.inp.source import Source, read_source
from scoring.inp.topology import keep_supplied
from scoring.inp.words import Speller
from scoring.messages import Message, gettext_noop

MAX_ELEMENTS = 50_000  # nodes, and also links


@dataclass(frozen=True, repr=False)
class InpFile:
    source: str  # the whole file as typed; keep this one, as `text` has aliases and no map
    text: str  # the hydraulics alone, in ASCII; each line's comment is its line in `source`
    counts: Counts
    drawing: Drawing
    aliases: Mapping[str, str] = field(default_factory=dict)  # from IDs that EPANET cannot take
    notes: tuple[Message, ...] = ()

    @property
    def pipes(self) -> int:
        return self.counts.pipes

    @property
    def junctions(self) -> int:
        return self.counts.junctions

    def epanet_id(self, typed: str) -> str:
        """What EPANET calls the element whose ID is `typed` in the file."""
        return self.aliases.get(typed, typed)

    def typed_id(self, epanet_id: str) -> str:
        """The file's own spelling of the element that EPANET calls `epanet_id`."""
        return self._typed_ids.get(epanet_id, epanet_id)

    @cached_property
    def _typed_ids(self) -> dict[str, str]:
        return {alias: typed for typed, alias in self.aliases.items()}


def count_elements(source: Source) -> Counts:
    """How large the network in `source` is, without reading its rows. Raises NetworkError."""
    return count_rows(read_source(source).text)


def read_inp(source: Source | InpFile) -> InpFile:
    """Read `source` (a path, a file's bytes or a wntr model) without running EPANET. Raises NetworkError."""
    if isinstance(source, InpFile):
        return source
    typed, code_page = read_source(source)
    _check_size(count_rows(typed))
    notes: list[Message] = []
    rows = split_rows(typed)
    drawing = read_drawing(rows, notes)
    rows = clean_options([row for row in rows if row.section not in MAP_SECTIONS], notes)
    rows = keep_supplied(repair(rows, notes), notes)
    speller = Speller()
    text = _write(rows, speller)
    speller.finish(notes)
    labels = (*speller.aliases, *drawing.tags.values(), *drawing.descriptions.values())
    if code_page and (example := next((label for label in labels if not label.isascii()), "")):
        template = gettext_noop(
            "The file is not UTF-8 and is read as %(encoding)s. If names such as “%(example)s” look wrong, "
            "save it as UTF-8."
        )
        notes.append(Message(template, {"encoding": code_page, "example": shown(example)}))
    return InpFile(typed, text, count_rows(text), drawing, speller.aliases, tuple(notes))


def _check_size(counts: Counts) -> None:
    if not counts.nodes and not counts.links:
        raise NetworkError(
            gettext_noop("This is not an EPANET .inp file: it lists nothing under [JUNCTIONS] or [PIPES].")
        )
    if max(counts.nodes, counts.links) > MAX_ELEMENTS:
        raise NetworkError(
            gettext_noop(
                "The network has %(nodes)s nodes and %(links)s links. The limit is %(limit)s of each."
            ),
            nodes=counts.nodes,
            links=counts.links,
            limit=MAX_ELEMENTS,
        )


def _write(rows: list[Row], speller: Speller) -> str:
    first_link = next((row.line for row in rows if row.section in LINK_SECTIONS), 0)

    def reading_order(row: Row) -> int:
        """EPANET must meet a node before its links, and a link before whatever names it."""
        if row.section in NODE_SECTIONS or (row.section == "OPTIONS" and row.line < first_link):
            return 0
        return 1 if row.section in LINK_SECTIONS else 2

    lines = []
    section = ""
    for row in sorted(rows, key=reading_order):
        if row.section != section:
            section = row.section
            lines.append(f"[{section}]")
        lines.append(f"{' '.join(speller.spell(row))} ;{row.line}")
    return "\n".join(lines) + "\n"
