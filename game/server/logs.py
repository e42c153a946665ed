"""Logs that can be handed to anybody: links to invitations, kiosks and login cards carry secrets."""

import logging
import re
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

HIDDEN = "[hidden]"
SECRETS = [
    (re.compile(r"(?<=://)[^/\s@]*:[^/\s]*(?=@)"), HIDDEN),  # user and password in a URL
    (re.compile(r"\b(path|uri)=b?(['\"]?)/\S*"), rf"\1={HIDDEN}"),  # daphne describing a connection
    (re.compile(r"\b(code|password|secret|state|token)=[^\s&]+"), rf"\1={HIDDEN}"),
]

logger = logging.getLogger(__name__)


def route_of(request: HttpRequest) -> str:
    """The pattern that matched, such as /invitation/<slug:token>/, in place of the address itself."""
    match = request.resolver_match
    return f"/{match.route}" if match else "(no route)"


class DiscreetFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s", "%Y-%m-%d %H:%M:%S")

    def format(self, record: logging.LogRecord) -> str:
        if record.name.startswith("django.security"):
            record.exc_info = None  # the visitor's mistake, not ours
        text = super().format(record)
        request = getattr(record, "request", None)
        if isinstance(request, HttpRequest) and request.path != "/":
            escaped = request.path.encode("unicode_escape").decode("ascii")
            route = route_of(request)
            text = re.sub(f"{re.escape(request.path)}|{re.escape(escaped)}", lambda _: route, text)
        for pattern, replacement in SECRETS:
            text = pattern.sub(replacement, text)
        return text


def log_requests(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def timed(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        milliseconds = 1000 * (time.perf_counter() - started)
        logger.info("%s %s %s %.0f ms", request.method, route_of(request), response.status_code, milliseconds)
        return response

    return timed
