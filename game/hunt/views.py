from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from game.common.errors import Refusal
from game.common.http import Json, json_object
from game.common.throttle import Throttle
from game.hunt import actions
from game.hunt.protocol import HuntMessage
from game.hunt.queries import describe_hunt, playable_hunt
from game.play.arenas import playable_run
from game.players.access import current_player, require_player
from game.players.models import Player

throttle = Throttle(burst=60, per_second=2)


@require_POST
@never_cache
def start(request: HttpRequest, run_id: int) -> Json[HuntMessage]:
    run = playable_run(_hunter(request), run_id)
    wish = json_object(request.body)
    leaks, biased, with_best = wish.get("leaks", 1), wish.get("biased", False), wish.get("best", False)
    if type(leaks) is not int or not isinstance(biased, bool) or not isinstance(with_best, bool):
        raise Refusal(
            "malformed", _("“leaks” must be a whole number, and “biased” and “best” true or false.")
        )
    return Json(describe_hunt(actions.start_hunt(run, leaks=leaks, biased=biased, with_best=with_best)))


@require_safe
@never_cache
def show(request: HttpRequest, hunt_id: int) -> Json[HuntMessage]:
    return Json(describe_hunt(playable_hunt(current_player(request), hunt_id)))


@require_POST
@never_cache
def trial(request: HttpRequest, hunt_id: int) -> Json[HuntMessage]:
    player = _hunter(request)
    hunt = actions.try_places(playable_hunt(player, hunt_id), player, _places(request))
    return Json(describe_hunt(hunt))


@require_POST
@never_cache
def dig(request: HttpRequest, hunt_id: int) -> Json[HuntMessage]:
    player = _hunter(request)
    return Json(describe_hunt(actions.dig(playable_hunt(player, hunt_id), player, _places(request))))


def _hunter(request: HttpRequest) -> Player:
    player = require_player(request)
    throttle.require(player.pk)
    return player


def _places(request: HttpRequest) -> list[str]:
    places = json_object(request.body).get("places")
    if not isinstance(places, list) or not all(isinstance(place, str) for place in places):
        raise Refusal("malformed", _("“places” must be a list of IDs."))
    return places
