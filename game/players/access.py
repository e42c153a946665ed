"""Who is asking."""

import secrets

from django.contrib.auth import login
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.players.models import Player


def current_player(request: HttpRequest) -> Player | None:
    return request.user if isinstance(request.user, Player) else None


def require_player(request: HttpRequest) -> Player:
    if player := current_player(request):
        return player
    raise Refusal("signed_out", _("You are not signed in."), status=403)


def require_teacher(request: HttpRequest) -> Player:
    player = require_player(request)
    if not player.can_teach:
        raise Refusal("not_a_teacher", _("Only teachers can do this."), status=403)
    return player


def player_or_new_guest(request: HttpRequest) -> Player:
    if player := current_player(request):
        return player
    guest = Player.objects.create_user(f"guest-{secrets.token_hex(8)}", nickname="Guest", is_guest=True)
    login(request, guest, backend="django.contrib.auth.backends.ModelBackend")
    return guest
