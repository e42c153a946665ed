"""Ready sensitivity, residual and sigma matrices from CSV files (Arbesser-Rastburg 2019, 4.2.2.4)."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import dropwhile
from pathlib import Path

import numpy as np

from scoring.inp.errors import listed
from scoring.messages import shown
from scoring.network import Network
from scoring.planner.errors import PlanError
from scoring.planner.files import File, read_text
from scoring.rules.base import Floats
from scoring.text import numbered_rows, parse_number

MOST_MEGABYTES = 100
LARGEST_VALUE = 1e9

Rows = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Matrix:
    name: str  # for messages
    sites: tuple[str, ...]
    leaks: tuple[str, ...]
    drops: Floats  # a row a site, a column a leak; a loss of pressure is positive

    def select(self, sites: Sequence[str], leaks: Sequence[str]) -> Floats:
        """The drops, with a row for each of `sites` and a column for each of `leaks`. Both are IDs."""
        rows = _positions(self.name, self.sites, sites, "junctions")
        return self.drops[np.ix_(rows, _positions(self.name, self.leaks, leaks, "leaks"))]


def read_matrix(file: File, network: Network) -> Matrix:
    """The table in `file`, with junctions of `network` across and leaks down, or the other way round."""
    name, ((_, header), *rows) = Path(file).name, _rows(file)
    if not rows:
        raise PlanError(f"{name} needs a row of junction IDs, and below it a row for each leak.")
    if len(header) == len(rows[0][1]):  # R leaves out the corner cell
        header = header[1:]
    across, down = header, [cells[0] for _, cells in rows]
    values = np.array([_numbers(name, line, cells[1:], len(header)) for line, cells in rows]).T
    nodes = network.node_index.keys()
    if not nodes >= set(across) and nodes >= set(down):
        across, down, values = down, across, values.T
    _check_ids(name, across, nodes)
    _check_ids(name, down, down)
    # Leaks may have names of their own, but a stray one among the network's is a slip or a row of totals.
    strays = min(([leak for leak in down if leak not in ids] for ids in (nodes, network.link_index)), key=len)
    if 0 < len(strays) <= len(down) / 2:
        raise PlanError(f"{name} names leaks that the network lacks: {listed(strays)}.")
    # The thesis subtracts the other way round, so that its drops are negative.
    return Matrix(name, tuple(across), tuple(down), -values if values.sum() < 0 else values)


def read_sigma(file: File, network: Network, sites: Sequence[str]) -> Floats:
    """The standard deviation of pressure at each of `sites`, which are junctions of `network`.

    `file` has two columns, or two rows, of IDs and metres.
    """
    name, rows, nodes = Path(file).name, _rows(file), network.node_index.keys()
    if len(rows) == 2 and (len(rows[0][1]) > 2 or rows[1][1][0] not in nodes):
        (_, ids), (line, values) = rows
        rows = [(line, list(pair)) for pair in zip(ids[::-1], values[::-1], strict=False)][::-1]
    if rows[0][1][0] not in nodes:
        rows = rows[1:]  # a heading
    ids = [cells[0] for _, cells in rows]
    _check_ids(name, ids, nodes)
    sigma = np.array([_numbers(name, line, cells[1:], 1)[0] for line, cells in rows])
    if (sigma < 0).any():
        raise PlanError(f"{name}: the standard deviation of {shown(ids[sigma.argmin()])} is negative.")
    return sigma[_positions(name, ids, sites, "junctions")]


def _rows(file: File) -> Rows:
    """Without the titles and comments above the table."""
    rows = numbered_rows(read_text(file, MOST_MEGABYTES))
    rows = list(dropwhile(lambda row: len(row[1]) < 2 or not any(row[1][1:]), rows))
    if not rows:
        raise PlanError(
            f"{Path(file).name} holds no table. Separate its cells by commas, semicolons or tabs."
        )
    return rows


def _numbers(name: str, line: int, cells: Sequence[str], count: int) -> list[float]:
    if len(cells) != count:
        raise PlanError(f"{name}, line {line}: expected {count} values after the ID, but found {len(cells)}.")
    numbers = []
    for column, cell in enumerate(cells, start=2):
        try:
            numbers.append(parse_number(cell))
        except ValueError:
            raise PlanError(
                f"{name}, line {line}, column {column}: “{shown(cell)}” is not a number."
            ) from None
        if abs(numbers[-1]) > LARGEST_VALUE:
            raise PlanError(
                f"{name}, line {line}, column {column}: {shown(cell)} is above {LARGEST_VALUE:g}."
            )
    return numbers


def _check_ids(name: str, ids: Sequence[str], known: Collection[str]) -> None:
    if "" in ids:
        raise PlanError(f"{name} has a row or column without an ID.")
    if unknown := sorted(set(ids).difference(known)):
        raise PlanError(f"{name} names junctions that the network lacks: {listed(unknown)}.")
    if repeated := [label for label, times in Counter(ids).items() if times > 1]:
        raise PlanError(f"{name} names these twice: {listed(repeated)}.")


def _positions(name: str, present: Sequence[str], wanted: Sequence[str], kind: str) -> list[int]:
    index = {label: position for position, label in enumerate(present)}
    if missing := [label for label in wanted if label not in index]:
        raise PlanError(f"{name} lacks these {kind}: {listed(missing)}.")
    return [index[label] for label in wanted]
