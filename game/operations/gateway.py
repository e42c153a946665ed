"""What a request passes before Django sees it."""

import asyncio
import ipaddress
from collections.abc import Awaitable, Callable
from typing import Any

from django.conf import settings

Scope = dict[str, Any]
Application = Callable[[Any, Any, Any], Awaitable[None]]

MAX_PAGES_AT_ONCE = 8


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


def take_turns(application: Application) -> Application:
    """Queue requests, since Django gives each a thread and a database connection of its own.

    A hall that joins at once would otherwise run a thousand threads, which starve the sockets and time out on the
    database. A turn ends when the response starts, so that a long download holds none.
    """
    turns = asyncio.Semaphore(MAX_PAGES_AT_ONCE)

    async def queued(scope: Scope, receive: Any, send: Any) -> None:
        await turns.acquire()
        holding = True

        def end_turn() -> None:
            nonlocal holding
            if holding:
                holding = False
                turns.release()

        async def respond(message: dict[str, Any]) -> None:
            end_turn()
            await send(message)

        try:
            await application(scope, receive, respond)
        finally:
            end_turn()

    return queued
