"""Every change to a match holds its row, so that two processes never move it on, or rate it, twice."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.database.compiled import CompiledQuery
from game.matches.models import Match
from game.push.feeds import URGENT
from game.push.hub import notify

# In order of ID, so that two processes never wait for each other.
lock_matches = CompiledQuery(
    lambda ids: Match.objects.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True)
)


def no_such_match() -> Refusal:
    return Refusal("not_found", _("This game does not exist, or it is not yours."), status=404)


@contextmanager
def changing(match_id: int, *, is_urgent: bool = True) -> Iterator[Match]:
    """Gives the match as it is now, and tells its watchers afterwards."""
    with transaction.atomic():
        match = next(iter(lock_matches([match_id])), None)
        if match is None:
            raise no_such_match()
        announce(match, is_urgent=is_urgent)
        yield match


def announce(match: Match, *, is_urgent: bool) -> None:
    notify(match.topic, URGENT if is_urgent else None)
    if match.arena:
        notify(match.arena)
