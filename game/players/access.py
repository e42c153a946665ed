"""Who is asking."""

from django.contrib.auth import login, logout
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.common.http import client_address
from game.players.actions import create_guest, mark_seen, merge_guest
from game.players.models import Player
from game.push.sockets import recheck_sockets


def current_player(request: HttpRequest) -> Player | None:
    if not isinstance(request.user, Player):
        return None
    mark_seen(request.user)
    return request.user


def current_guest(request: HttpRequest) -> Player | None:
    player = current_player(request)
    return player if player and player.is_guest else None


def require_player(request: HttpRequest) -> Player:
    if player := current_player(request):
        return player
    raise Refusal("signed_out", _("You are not logged in."), status=403)


def require_teacher(request: HttpRequest) -> Player:
    player = require_player(request)
    if not player.can_teach:
        raise Refusal("not_a_teacher", _("Only teachers can do this."), status=403)
    return player


def require_administrator(request: HttpRequest) -> Player:
    player = require_player(request)
    if not player.is_superuser:
        raise Refusal("not_an_administrator", _("Only administrators can do this."), status=403)
    return player


def player_or_new_guest(request: HttpRequest, nickname: str | None = None) -> Player:
    """`nickname` is only for a new guest; without it, one is made up."""
    if player := current_player(request):
        return player
    guest = create_guest(nickname, address=client_address(request))
    log_in(request, guest)
    return guest


def log_in(request: HttpRequest, player: Player, *, merge: bool = True) -> None:
    """Sign this browser in. A guest who was playing in it is merged into an account, unless `merge` is off."""
    previous = current_player(request)
    if merge and previous and previous.is_guest and not player.is_guest:
        merge_guest(previous, player)
    login(request, player)
    if previous:  # the old session has ended, and other tabs may still be playing on it
        recheck_sockets(previous.pk)


def log_out(request: HttpRequest) -> None:
    player_id = request.user.pk
    logout(request)
    if player_id is not None:
        recheck_sockets(player_id)
