"""EPANET input files as people save them. EPANET itself is loaded only when a project is opened."""

from scoring.inp.errors import NetworkError
from scoring.inp.file import InpFile, count_elements, read_inp
from scoring.inp.health import require_usable_pressure
from scoring.inp.inspection import summarise
from scoring.inp.load import load_network
from scoring.inp.opening import open_project
from scoring.inp.source import MAX_BYTES, Source

__all__ = [
    "MAX_BYTES",
    "InpFile",
    "NetworkError",
    "Source",
    "count_elements",
    "load_network",
    "open_project",
    "read_inp",
    "require_usable_pressure",
    "summarise",
]
