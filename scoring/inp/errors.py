"""The refusal of a network file, and how the file's own words appear in messages."""

from collections.abc import Iterable

from scoring.messages import ScoringError

SHOWN_CHARACTERS = 80
SHOWN_NAMES = 5


class NetworkError(ScoringError):
    """A network file cannot be read or solved."""


def shown(text: str) -> str:
    """The start of `text`, free of anything that a terminal would act on."""
    start = "".join(letter if letter.isprintable() else "?" for letter in text[:SHOWN_CHARACTERS])
    return start + "…" * (len(text) > SHOWN_CHARACTERS)


def listed(names: Iterable[str | int]) -> str:
    """The first few `names`, for a message."""
    names = list(names)
    return ", ".join(shown(str(name)) for name in names[:SHOWN_NAMES]) + ", …" * (len(names) > SHOWN_NAMES)
