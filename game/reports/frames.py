"""What the map showed for each placement of a replay. It runs in a child process: no Django here."""

from collections.abc import Sequence

import scoring
from game.levels.outcomes import describe_outcomes
from game.levels.protocol import Outcomes


def looks(built_level: scoring.Level, placements: Sequence[Sequence[str]]) -> list[Outcomes]:
    return [describe_outcomes(built_level.score(sensors)) for sensors in placements]
