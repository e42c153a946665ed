from django.http import HttpRequest
from django.views.decorators.http import require_POST

from game.achievements.actions import announce
from game.achievements.protocol import Collected
from game.achievements.queries import achievements_of
from game.common.http import Json
from game.common.throttle import Throttle
from game.players.access import require_player

throttle = Throttle(burst=60, per_second=1)


@require_POST
def collect(request: HttpRequest) -> Json[Collected]:
    player = require_player(request)
    throttle.require(player.pk)
    achievements = achievements_of(player)
    new = [each.kind for each in achievements if each.is_earned and announce(player, each.kind)]
    return Json(
        {
            "new": [
                {"slug": kind.slug, "icon": kind.icon, "title": str(kind.title), "task": str(kind.task)}
                for kind in new
            ],
            "open": [each.kind.slug for each in achievements if not each.is_earned],
        }
    )
