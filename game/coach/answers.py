"""What each step of a hint says, as JSON. A child process runs this, so no Django here."""

from enum import IntEnum

import scoring
from game.coach.protocol import HintAnswer
from scoring import hints


class Step(IntEnum):
    TIP = 1
    AREA = 2
    WEAKEST = 3
    MOVE = 4

    @property
    def is_aid(self) -> bool:
        """Whether it names a site, which marks later results."""
        return self >= Step.WEAKEST


def answer_for(built_level: scoring.Level, step: Step, sensors: list[str]) -> HintAnswer:
    """`advice` is what the player is told to do. The other keys back it up."""
    if step == Step.TIP:
        return {"advice": str(hints.tip(built_level, sensors))}
    if step == Step.AREA and (area := hints.neediest_area(built_level, sensors)):
        return {
            "advice": area.name,
            "is_district": area.is_district,
            "total": len(area.targets),
            "missed": list(area.missed),
        }
    if step == Step.WEAKEST and (loss := hints.weakest_sensor(built_level, sensors)):
        return {"advice": loss.site, "points": loss.points}
    if step == Step.MOVE and (move := hints.best_move(built_level, sensors)):
        return {"advice": {"remove": move.remove, "add": move.add}, "gain": move.gain}
    return {"advice": None}
