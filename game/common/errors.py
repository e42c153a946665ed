"""The one way in which the game says no."""

from django.utils.functional import Promise
from django.utils.translation import gettext

from scoring.messages import ScoringError


class Refusal(Exception):
    """A request that cannot be granted. Pages, JSON views and sockets all show its message as it is.

    The message is lazy, or marked with `gettext_noop`, so that it comes out in the asker's language.
    """

    def __init__(self, code: str, message: str | Promise, status: int = 400, **params: object) -> None:
        super().__init__(code)
        self.code = code
        self.status = status
        self._message = message
        self._params = params

    @classmethod
    def from_scoring(cls, code: str, error: ScoringError) -> "Refusal":
        refusal = cls(code, error.message.template)
        refusal._params = dict(error.message.params)
        return refusal

    def __str__(self) -> str:
        text = gettext(self._message) if isinstance(self._message, str) else str(self._message)
        text = text % self._params if self._params else text
        return text.encode(
            errors="replace"
        ).decode()  # JSON can carry half a surrogate pair, and a page cannot
