"""The kiosk's replies. No Django here, since a child process uses it too."""

from typing import Annotated

from typing_extensions import TypedDict


class BotFrame(TypedDict):
    sensors: list[str]
    score: float
    outcomes: str


class BotGames(TypedDict):
    games: list[list[BotFrame]]


class DayRow(TypedDict):
    rank: int
    name: str
    score: float
    own: bool


class DayBoard(TypedDict):
    top: list[DayRow]
    own: DayRow | None
    players: int


class VisitStarted(TypedDict):
    run: int
    title: str
    nickname: str
    seconds_left: float


class VisitFinished(TypedDict):
    score: Annotated[float | None, "what goes on the board"]
    best: Annotated[float | None, "the same before the price of hints"]
    stars: int


class VisitSigned(TypedDict):
    board: DayBoard
    link: Annotated[str | None, "takes the progress home"]
    qr: Annotated[str | None, "that link as a picture"]
