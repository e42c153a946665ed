"""University sign-in by OpenID Connect. Imported only when SSP_OIDC_ISSUER is set.

allauth speaks the protocol, and hands over once it knows who has come. It stores nothing: no name, e-mail address
or token is kept, and the feature can be switched off again without leaving rows that point at players.
"""

import logging
from typing import Any

import requests
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.openid_connect import views as allauth_views
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_POST

from game.common.errors import Refusal
from game.players.access import current_player, log_in
from game.players.actions import player_for_identity

logger = logging.getLogger(__name__)


class Adapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        present = current_player(request)
        connecting = sociallogin.state.get("process") == "connect"
        owner = present if present and (present.is_guest or connecting) else None
        log_in(request, player_for_identity(settings.OIDC_ISSUER, sociallogin.account.uid, owner))
        raise ImmediateHttpResponse(redirect(sociallogin.state.get("next") or "/"))

    def on_authentication_error(self, request: HttpRequest, provider: Any, **details: Any) -> None:
        raise _failure(details.get("exception") or details.get("error"))


def _failure(cause: object) -> Refusal:
    # Only the kind of error: its text may quote the provider's reply, tokens and all.
    logger.warning("University sign-in failed: %s", cause if isinstance(cause, str) else type(cause).__name__)
    message = _("Logging in through the university did not work, or was cancelled. Please try again.")
    return Refusal("oidc_failed", message, status=403)


def _guarded(view: Any) -> Any:
    def guarded(request: HttpRequest, provider_id: str) -> HttpResponse:
        try:
            response: HttpResponse = view(request, provider_id)
        except (requests.RequestException, KeyError) as error:  # the provider is down, or is none
            raise _failure(error) from None
        return response

    return guarded


# allauth looks these two names up. None of its other pages is served.
urlpatterns = [
    path(
        "login/<slug:provider_id>/", require_POST(_guarded(allauth_views.login)), name="openid_connect_login"
    ),
    path(
        "login/<slug:provider_id>/callback/",
        require_GET(_guarded(allauth_views.callback)),
        name="openid_connect_callback",
    ),
]
