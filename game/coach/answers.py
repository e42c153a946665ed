"""What each step of a hint says, as JSON. A child process runs this, so no Django here."""

from enum import IntEnum
from typing import Any

from scoring import hints
from scoring.level import Level as Puzzle

Answer = dict[str, Any]


class Step(IntEnum):
    TIP = 1
    AREA = 2
    WEAKEST = 3
    MOVE = 4

    @property
    def is_aid(self) -> bool:
        """Whether it names a site, which marks later results."""
        return self >= Step.WEAKEST


def answer_for(puzzle: Puzzle, step: Step, sensors: list[str]) -> Answer:
    """`advice` is what the player is told to do. The other keys back it up."""
    if step == Step.TIP:
        return {"advice": hints.tip(puzzle, sensors).value}
    if step == Step.AREA and (area := hints.neediest_area(puzzle, sensors)):
        return {
            "advice": area.name,
            "is_district": area.is_district,
            "total": len(area.targets),
            "missed": list(area.missed),
        }
    if step == Step.WEAKEST and (loss := hints.weakest_sensor(puzzle, sensors)):
        return {"advice": loss.site, "points": loss.points}
    if step == Step.MOVE and (move := hints.best_move(puzzle, sensors)):
        return {"advice": {"remove": move.remove, "add": move.add}, "gain": move.gain}
    return {"advice": None}
