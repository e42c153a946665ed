"""Small helpers for views."""

import contextlib
import ipaddress
import json
from collections.abc import Mapping
from typing import Any, Generic, TypeVar
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal

MAX_NEXT_LENGTH = 1_000
MAX_BODY_BYTES = 32_000_000
MAX_STUDIO_BODY_BYTES = 320_000_000  # room for the largest level bundle
LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
MAX_ID = 2**63 - 1

Reply = TypeVar("Reply", bound=Mapping[str, object])


class Json(JsonResponse, Generic[Reply]):
    """A view that is annotated `-> Json[History]` is held to that type by mypy, the tests and the scripts' types."""

    def __init__(self, reply: Reply, status: int = 200) -> None:
        super().__init__(reply, status=status)


# The view may also answer with JSON that is already encoded, or with 304 Not Modified.
CachedJson = Json[Reply] | HttpResponse


def json_object(text: str | bytes) -> dict[str, Any]:
    """Parse a request's body or a socket's message."""
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise Refusal("malformed", _("The message is not a JSON object."))
    return value


def posted(request: HttpRequest) -> QueryDict | None:
    """The data for a form that one view both shows and takes."""
    return request.POST if request.method == "POST" else None


def check_ids(route_arguments: Mapping[str, object]) -> None:
    """SQLite raises an error for a larger number, where it is compared with a foreign key."""
    if any(isinstance(value, int) and value > MAX_ID for value in route_arguments.values()):
        raise Refusal("not_found", _("There is nothing at this address."), status=404)


def client_address(request: HttpRequest) -> str:
    """For rate limits. Behind a proxy in SSP_TRUSTED_PROXIES, this is already the visitor's address."""
    address = str(request.META.get("REMOTE_ADDR", ""))
    with contextlib.suppress(ValueError):
        parsed = ipaddress.IPv6Address(address)
        # One household has a whole /64 to pick addresses from.
        return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
    return address


def max_body_bytes(path: str) -> int:
    """The most that a request may carry. Each view has its own, lower limit with a message to match."""
    return MAX_STUDIO_BODY_BYTES if path.startswith("/studio/") else MAX_BODY_BYTES


def public_url(request: HttpRequest, path: str) -> str:
    """The address that other devices use. The host's own browser may be on localhost, which they cannot reach."""
    return f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)


def is_loopback(url: str) -> bool:
    """Whether, on a phone, this address would mean the phone itself."""
    return urlsplit(url).hostname in LOOPBACK_NAMES


def typed_address(url: str) -> str:
    """The short form that people copy from a screen or a card."""
    return url.partition("://")[2].rstrip("/")


def safe_next(request: HttpRequest, default: str = "/") -> str:
    """Where the request's `next` parameter asks to go on to, if that is a path on this site."""
    target = request.POST.get("next") or request.GET.get("next") or ""
    is_path = target.startswith("/") and target.isprintable() and len(target) <= MAX_NEXT_LENGTH
    return target if is_path and url_has_allowed_host_and_scheme(target, None) else default
