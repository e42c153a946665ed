"""The reply with a replay's moves."""

from typing_extensions import TypedDict

from game.levels.protocol import Outcomes


class ReplayMove(TypedDict):
    number: int
    seconds: float
    sensors: list[str]
    added: list[str]
    removed: list[str]
    score: float | None
    stars: int
    counts: bool
    is_best: bool


class ReplayFrame(ReplayMove, Outcomes):
    pass


class ReplayPage(TypedDict):
    frames: list[ReplayFrame]
