"""Texts for users that keep their template, so that the game can translate them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

SHOWN_LENGTH = 60


def gettext_noop(template: str) -> str:
    """Mark `template` for `makemessages` without importing Django."""
    return template


def shown(value: object) -> str:
    """`value`, from a user's file, short enough for a one-line message."""
    text = " ".join((value if isinstance(value, str) else repr(value)).split())
    return text if len(text) <= SHOWN_LENGTH else text[: SHOWN_LENGTH - 1] + "…"


@dataclass(frozen=True)
class Message:
    """A sentence with `%(name)s` placeholders, and their values."""

    template: str
    params: Mapping[str, str | int | float] = field(default_factory=dict)

    def render(self, translate: Callable[[str], str] = str) -> str:
        """The sentence with its values, after `translate` has been applied to the template."""
        text = translate(self.template)
        return text % self.params if self.params else text

    def __str__(self) -> str:
        return self.render()


class ScoringError(Exception):
    """Bad input, with one sentence that names the cause."""

    def __init__(self, template: str, **params: str | int | float) -> None:
        self.message = Message(template, params)
        super().__init__(str(self.message))


class PlacementError(ScoringError):
    """A placement names an unknown, repeated or forbidden site."""
