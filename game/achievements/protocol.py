"""The reply with a player's achievements."""

from typing import Annotated

from typing_extensions import TypedDict


class Achievement(TypedDict):
    slug: str
    icon: str
    title: str
    task: str


class Collected(TypedDict):
    new: Annotated[list[Achievement], "those that have not popped up yet"]
    open: Annotated[list[str], "the slugs of those still to be earned"]
