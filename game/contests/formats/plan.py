"""A round before it is stored."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from game.contests.models import Round


class Plan(ABC):
    """Each format has a frozen dataclass of this kind, with its own settings beside these two."""

    format: ClassVar[str]
    seconds: int
    is_warm_up: bool

    @abstractmethod
    def fields(self, before: Round | None) -> dict[str, Any]:
        """The format's own values for a `Round`, which replace those of the round `before` if there is one.

        It is called outside any transaction, so it may take its time.
        """
