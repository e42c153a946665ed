"""The ASGI application: pages over HTTP, moves and boards over websockets."""

import os
from typing import Any

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "sspgame.settings")
django.setup(set_prefix=False)


def _build_router() -> Any:
    # These import models, so they wait until Django is set up.
    from channels.routing import ProtocolTypeRouter, URLRouter
    from django.urls import re_path

    from game.common.request_queue import queue_requests
    from game.push.sockets import UnknownSocket
    from game.server.gateway import trust_proxies
    from game.server.pages import PageHandler
    from game.server.static import serve_static
    from sspgame.urls import socketpatterns

    sockets = URLRouter([*socketpatterns, re_path("", UnknownSocket.as_asgi())])
    pages = serve_static(queue_requests(PageHandler()))
    return trust_proxies(ProtocolTypeRouter({"http": pages, "websocket": sockets}))


_router = _build_router()


async def application(scope: dict[str, Any], receive: Any, send: Any) -> None:
    from game.push.hub import hub

    hub.attach()
    await _router(scope, receive, send)
