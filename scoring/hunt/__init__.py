"""The leak hunt: hide an event, show what the player's sensors read, and judge where the player digs.

`Clues` and `Trial` follow from the readings alone and may go to the player at once. `Hidden`, its seed and
the `Result` give the answer away.
"""

from scoring.hunt.judging import (
    Clues,
    Match,
    Result,
    Route,
    Trial,
    clues,
    dig,
    hide,
    most_leaks,
    require_hunt,
    trial,
)
from scoring.rules.events import Hidden

__all__ = [
    "Clues",
    "Hidden",
    "Match",
    "Result",
    "Route",
    "Trial",
    "clues",
    "dig",
    "hide",
    "most_leaks",
    "require_hunt",
    "trial",
]
