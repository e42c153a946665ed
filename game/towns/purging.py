"""Deleting towns that have been played, once nothing needs them."""

from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from game.levels.models import Level
from game.towns.models import Town

KEPT_FOR = timedelta(days=2)  # longer than any town is the town of the day

# Later apps add conditions on the towns that their results need.
needed_towns: list[Callable[[], Q]] = []


def purge_towns() -> int:
    """One short transaction a town, so that play goes on meanwhile."""
    old = Town.objects.filter(dealt_at__lt=timezone.now() - KEPT_FOR)
    for condition in needed_towns:
        old = old.exclude(condition())
    towns = list(old)
    for town in towns:
        with transaction.atomic():
            Level.objects.filter(revisions__town=town).delete()
            town.delete()
    return len(towns)
