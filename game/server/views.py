"""The health check and the error pages."""

from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from game.common.errors import Refusal
from game.common.middleware import refusal_response


@never_cache
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    """Redis is not asked: without it, play goes on and boards catch up from the database."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except Error:
        return HttpResponse("no database\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        message = _(
            "The game is not set up for this address. Its administrator can allow it in SSP_PUBLIC_URL."
        )
    elif isinstance(exception, RequestDataTooBig):
        message = _("That was more text than the game accepts at once.")
    else:
        message = _("The game could not understand that request.")
    return refusal_response(request, Refusal("bad_request", message), "400.html")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal_response(request, Refusal("forbidden", _("You are not allowed to do this."), status=403))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("That page was out of date, or cookies are switched off. Go back, reload it and try again.")
    return refusal_response(request, Refusal("csrf", message, status=403))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    refusal = Refusal("not_found", _("There is nothing at this address."), status=404)
    return refusal_response(request, refusal, "404.html")


def server_error(request: HttpRequest) -> HttpResponse:
    message = _("Something went wrong on the server, and your last step may not have been saved.")
    return refusal_response(request, Refusal("server_error", message, status=500))
