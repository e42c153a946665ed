"""What a kiosk's browser holds: the kiosk's key and language, and at most one visitor."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import rotate_token
from django.urls import reverse

from game.kiosk.actions import forget_visitors
from game.kiosk.models import Kiosk, Visit
from game.kiosk.queries import working_kiosk
from game.players.access import current_player, log_out

# The key moves from the link into a cookie, so that no visitor can read it off the address bar.
KEY_COOKIE = "kiosk"


def kiosk_of(request: HttpRequest) -> Kiosk:
    return working_kiosk(request.COOKIES.get(KEY_COOKIE, ""))


def sign_out_whoever(request: HttpRequest) -> None:
    player = current_player(request)
    log_out(request)
    rotate_token(request)
    if player:
        forget_visitors(Visit.objects.filter(run__player=player))


def set_cookies(response: HttpResponse, kiosk: Kiosk, language: str | None = None) -> HttpResponse:
    response.set_cookie(
        KEY_COOKIE,
        kiosk.token,
        max_age=settings.SESSION_COOKIE_AGE,
        path=reverse("kiosk:screen"),
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language or kiosk.language, samesite="Lax")
    response.delete_cookie("messages")  # they may have been meant for the host
    return response
