"""Which part of a hall of fame is shown: all time, this week, or one class."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.players.models import Player


@dataclass(frozen=True)
class Circle:
    """Some players who may see a hall of their own, such as a class."""

    id: int
    name: str
    players: "QuerySet[Any, Any]"  # their IDs, as a subquery


# A later app adds the circles whose hall a player may see.
circle_finders: list[Callable[[Player], Iterable[Circle]]] = []


@dataclass(frozen=True)
class Scope:
    """Whose results a hall shows, and from when."""

    is_weekly: bool = False
    circle: Circle | None = None

    @property
    def query(self) -> str:
        """As the addresses of a hall's page and socket end."""
        return "?period=week" if self.is_weekly else f"?class={self.circle.id}" if self.circle else ""


ALL_TIME, THIS_WEEK = Scope(), Scope(is_weekly=True)


def circles_of(player: Player | None) -> list[Circle]:
    return [circle for find in circle_finders for circle in find(player)] if player else []


def read_scope(player: Player | None, query: Mapping[str, Any]) -> Scope:
    if "class" not in query:
        return THIS_WEEK if query.get("period") == "week" else ALL_TIME
    for circle in circles_of(player):
        if str(circle.id) == query["class"]:
            return Scope(circle=circle)
    raise Refusal("not_found", _("There is no such class, or it is not yours."), status=404)


def week_start() -> datetime:
    """Monday's midnight, in UTC."""
    now = timezone.now()
    return now.replace(hour=0, minute=0, second=0, microsecond=0) - timedelta(days=now.weekday())
