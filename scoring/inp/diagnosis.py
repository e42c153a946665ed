"""Turns EPANET's report on a file that it refuses into one sentence about the file as typed."""

import re

from scoring.inp.errors import NetworkError
from scoring.inp.file import InpFile
from scoring.messages import gettext_noop


def explain(inp: InpFile, report: str) -> NetworkError:
    found = re.search(r"Error \d+: (.*)(?:\n.*;(\d+))?", report)
    assert found
    return NetworkError(gettext_noop("Line %(line)s: %(cause)s"), line=found[2] or 0, cause=found[1])
