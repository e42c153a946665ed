"""Reads the planner's input files, within a limit."""

import os
from pathlib import Path

from scoring.planner.errors import PlanError
from scoring.text import TextError, decode

File = str | os.PathLike[str]
MEGABYTE = 1_000_000


def read_text(file: File, megabytes: int) -> str:
    """The text at the path `file`. Raises PlanError if it is no text, or larger than `megabytes`."""
    with Path(file).open("rb") as stream:
        data = stream.read(megabytes * MEGABYTE + 1)
    if len(data) > megabytes * MEGABYTE:
        raise PlanError(f"{Path(file).name} is larger than the limit of {megabytes} MB.")
    try:
        return decode(data)
    except TextError:
        raise PlanError(f"{Path(file).name} is not a text file. Save it as plain text or CSV.") from None
