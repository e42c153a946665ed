"""Checking passwords, with limits on wrong guesses that a classroom behind one address does not trip."""

from collections.abc import Hashable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext_lazy as _

from game.common.http import client_address
from game.common.throttle import Throttle, limit_guesses
from game.players.backend import PlayerBackend
from game.players.models import Player

DEVICE_COOKIE = "known_device"

guesses_from_one_place = Throttle(burst=10, per_second=1 / 30)
guesses_at_one_account = Throttle(burst=100, per_second=1 / 30)
guesses_from_one_address = Throttle(burst=1_000, per_second=1)


def check_credentials(request: HttpRequest, username: str, password: str) -> Player | None:
    """The player, or None for a wrong guess. Refuses when there were too many of those."""
    username = Player.normalize_username(username)
    player = limit_guesses(
        lambda: PlayerBackend().authenticate(request, username=username, password=password),
        _limits(request, username),
        _("Too many wrong passwords. Wait a minute and try again."),
    )
    return player if isinstance(player, Player) else None


def remember_device(response: HttpResponse, player: Player) -> None:
    """A browser that has signed in before has a limit of its own, so a class cannot lock its teacher out."""
    response.set_cookie(
        DEVICE_COOKIE,
        _device_mark(player.username),
        max_age=settings.SESSION_COOKIE_AGE,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


def _limits(request: HttpRequest, username: str) -> list[tuple[Throttle, Hashable]]:
    if constant_time_compare(request.COOKIES.get(DEVICE_COOKIE, ""), _device_mark(username)):
        return [(guesses_from_one_place, (username, DEVICE_COOKIE))]
    address = client_address(request)
    return [
        (guesses_from_one_place, (username, address)),
        (guesses_at_one_account, username),
        (guesses_from_one_address, address),
    ]


def _device_mark(username: str) -> str:
    return salted_hmac(DEVICE_COOKIE, username, algorithm="sha256").hexdigest()
