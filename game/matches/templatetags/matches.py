"""Best Spot on the pages of other apps."""

from typing import Any

from django import template
from django.contrib.auth.models import AnonymousUser
from django.utils.translation import gettext

from game.matches import daily
from game.matches.ratings import Standing, standing_of
from game.players.models import Player

register = template.Library()


@register.simple_tag
def rating_of(user: Player | AnonymousUser) -> Standing:
    return standing_of(user if isinstance(user, Player) else None)


@register.inclusion_tag("matches/ways_to_play.html", takes_context=True)
def ways_to_play(context: template.Context) -> dict[str, Any]:
    player = context["user"] if context["user"].is_authenticated else None
    return {
        "csrf_token": context["csrf_token"],
        "attempt": daily.attempt(player, daily.today()),
        "streak": daily.streak(player.pk) if player else 0,
    }


@register.filter
def tier_title(tier: Any) -> str:
    return gettext(tier.title)
