"""Who may play a level, and so see its network."""

from collections.abc import Callable

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.levels.models import Level, Revision
from game.players.models import Player

# Later features open further levels to a player, such as those shared with their class.
grants: list[Callable[[Player], Q]] = []


def playable_levels(player: Player | None) -> QuerySet[Level]:
    allowed = Q(is_public=True)
    if player is not None:
        allowed |= Q(owner=player)
        for grant in grants:
            allowed |= Q(pk__in=Level.objects.filter(grant(player)).values("pk"))
    return Level.objects.filter(allowed, current__isnull=False).select_related("current")


def hostable_levels(teacher: Player) -> QuerySet[Level]:
    """What a teacher may show to others. A level that was only shared with them is not theirs to pass on."""
    return playable_levels(teacher).filter(Q(is_public=True) | Q(owner=teacher))


def playable_level(player: Player | None, slug: str) -> Level:
    level = playable_levels(player).filter(slug=slug).first()
    if level is None:
        raise Refusal("not_found", _("There is no such level, or it is not open to you."), status=404)
    return level


def current_revision(level: Level) -> Revision:
    assert level.current is not None, "playable levels have a revision"
    return level.current
