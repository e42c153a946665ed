"""The numbers of sensors to plan for."""

import operator
import re
from collections.abc import Iterable
from itertools import islice

from scoring.messages import shown
from scoring.planner.errors import PlanError

MOST_SENSORS = 1_000
_SPAN = re.compile(r"\s*([0-9]{1,9})\s*(?:(?:-|–|\.\.)\s*([0-9]{1,9})\s*)?")


def read_counts(sensors: int | str | Iterable[int]) -> list[int]:
    """`sensors` as 5, range(2, 31), "2-30" or "2,5,10-12", sorted and without repeats."""
    if isinstance(sensors, str):
        counts = [count for part in sensors.split(",") for count in _span(part)]
    else:
        given = sensors if isinstance(sensors, Iterable) else [sensors]
        counts = [operator.index(count) for count in islice(given, MOST_SENSORS + 1)]
    if not counts or min(counts) < 1 or max(counts) > MOST_SENSORS:
        raise PlanError(f"Give numbers of sensors from 1 to {MOST_SENSORS}.")
    return sorted(set(counts))


def _span(text: str) -> range:
    if not (span := _SPAN.fullmatch(text)):
        raise PlanError(f"“{shown(text)}” is not a number of sensors. Write 5, 2-30 or 2,5,10.")
    first, last = sorted(min(int(end), MOST_SENSORS + 1) for end in (span[1], span[2] or span[1]))
    return range(first, last + 1)
