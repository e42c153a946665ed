"""A plan: the planner's findings, which can write themselves to a folder."""

import os
from dataclasses import dataclass
from pathlib import Path

from scoring.planner.findings import Findings
from scoring.planner.output import write_plan


@dataclass(frozen=True)
class Plan(Findings):
    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Save the tables, the GeoJSON, the maps and the cost curve in `folder`. Returns the files."""
        return write_plan(self, Path(folder))
