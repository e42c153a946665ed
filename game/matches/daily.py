"""The town of the day: its board, streaks, and where its players have picked."""

from collections import Counter
from datetime import UTC, date, datetime, time, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from game.common.memory import Memory
from game.matches.models import Contender
from game.matches.tally import picked_site
from game.players.models import Player

BOARD_LENGTH = 50
CROWD_SAMPLE = 500

_crowds: Memory[Counter[str]] = Memory(20)


def today() -> date:
    """In UTC, so that it is the same day for everybody on the server."""
    return timezone.now().date()


def next_town_at() -> datetime:
    return datetime.combine(today() + timedelta(days=1), time(), UTC)


def completed() -> QuerySet[Contender]:
    return Contender.objects.filter(day__isnull=False, total__isnull=False, has_left=False)


def board(day: date) -> QuerySet[Contender]:
    """Best first, and among equals the quicker. Anybody can be any number of guests, so only accounts enter."""
    entered = completed().filter(day=day, player__is_guest=False, player__is_active=True)
    return entered.select_related("player").order_by("-total", "seconds", "pk")


def streak(player_id: int) -> int:
    """Days in a row. It lives on until a whole day has been missed."""
    days = set(completed().filter(player_id=player_id).values_list("day", flat=True))
    last = today() if today() in days else today() - timedelta(days=1)
    count = 0
    while last - timedelta(days=count) in days:
        count += 1
    return count


def attempt(player: Player | None, day: date) -> Contender | None:
    return player.contenders.filter(day=day).select_related("match").first() if player else None


def crowd(day: date, turn: int) -> Counter[str]:
    """Where the latest players picked in this turn. It is read anew only when another has finished."""
    finished = completed().filter(day=day)

    def count() -> Counter[str]:
        latest = finished.order_by("-pk").values_list("picks", flat=True)[:CROWD_SAMPLE]
        return Counter(site for picks in latest if (site := picked_site(picks, turn)))

    newest = finished.order_by("-match__finished_at").values_list("match__finished_at", flat=True).first()
    return _crowds.get((day, turn, newest), count)
