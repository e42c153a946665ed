"""Replies that any route may give. `scripts/protocol.py` reads each app's `protocol` module."""

from typing import Annotated, Literal

from typing_extensions import TypedDict


class RefusalReply(TypedDict):
    """What a request with `Accept: application/json` gets with a status of 400 or more."""

    code: str
    message: Annotated[str, "for people, in the language of the cookie or of `Accept-Language`"]


class Done(TypedDict):
    done: Literal[True]


class Empty(TypedDict):
    pass
