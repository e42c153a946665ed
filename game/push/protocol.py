"""The messages that every socket knows."""

from typing import Annotated, Literal, NotRequired

from typing_extensions import TypedDict


class PingMessage(TypedDict):
    """Asks for the server's time."""

    type: Literal["ping"]


class PongMessage(TypedDict):
    """The answer to a `ping`, from which a client corrects its clock."""

    type: Literal["pong"]
    now: Annotated[int, "the server's time"]


class ErrorMessage(TypedDict):
    """A refusal."""

    type: Literal["error"]
    code: Annotated[str, "the cause, for programs"]
    message: Annotated[str, "for people, in the language of the cookie or of `Accept-Language`"]
    client: NotRequired[Annotated[str, "of the move that is refused"]]
    seq: NotRequired[Annotated[int, "of the move that is refused"]]
