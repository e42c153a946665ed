"""What a request passes before Django sees it."""

import ipaddress
from typing import Any

from django.conf import settings

from game.common.request_queue import Application

Scope = dict[str, Any]


def trust_proxies(application: Application) -> Application:
    """Take the visitor's address and scheme from forwarded headers, but only from SSP_TRUSTED_PROXIES."""

    async def forwarded(scope: Scope, receive: Any, send: Any) -> None:
        if scope.get("client") and _is_proxy(scope["client"][0]):
            scope = dict(scope)
            # Each proxy appends whom it heard from. Further left than a stranger, anything may be made up.
            for hop in reversed(_listed(scope, b"x-forwarded-for")):
                scope["client"] = (hop, 0)
                if not _is_proxy(hop):
                    break
            if _listed(scope, b"x-forwarded-proto")[-1:] == ["https"]:
                scope["scheme"] = "https" if scope["type"] == "http" else "wss"
        await application(scope, receive, send)

    return forwarded


def _listed(scope: Scope, header: bytes) -> list[str]:
    joined = b",".join(value for name, value in scope["headers"] if name == header)
    return joined.decode("latin-1").replace(",", " ").split()


def _is_proxy(address: str) -> bool:
    try:
        return any(ipaddress.ip_address(address) in network for network in settings.TRUSTED_PROXIES)
    except ValueError:
        return False
