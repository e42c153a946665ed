from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from game.achievements.actions import announce
from game.achievements.queries import achievements_of
from game.common.throttle import Throttle
from game.players.access import require_player

throttle = Throttle(burst=60, per_second=1)


@require_POST
def collect(request: HttpRequest) -> HttpResponse:
    """The achievements that have not popped up yet, and the slugs of those still to be earned."""
    player = require_player(request)
    throttle.require(player.pk)
    achievements = achievements_of(player)
    new = [each.kind for each in achievements if each.is_earned and announce(player, each.kind)]
    return JsonResponse(
        {
            "new": [
                {"slug": kind.slug, "icon": kind.icon, "title": kind.title, "task": kind.task} for kind in new
            ],
            "open": [each.kind.slug for each in achievements if not each.is_earned],
        }
    )
