"""What every websocket shares: origin and size checks, the rate limit, the clock and error replies."""

import json
import logging
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import ExitStack, suppress
from typing import Any, ClassVar, get_args, get_type_hints
from urllib.parse import urlsplit

from channels.consumer import get_handler_name
from channels.exceptions import StopConsumer
from channels.generic.websocket import AsyncWebsocketConsumer
from django.conf import settings
from django.contrib.auth import get_user
from django.db import Error
from django.http import HttpRequest, parse_cookie
from django.http.request import split_domain_port, validate_host
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.common.http import check_ids, json_object
from game.common.throttle import Throttle
from game.database.sessions import SessionStore
from game.push.background import in_thread, spawn
from game.push.hub import Event, hub, notify
from game.push.protocol import ErrorMessage, PingMessage, PongMessage

Message = dict[str, Any]  # as a client sent it, so not to be trusted
Outgoing = Mapping[str, object]  # one of the types in a socket's `sends`

MAX_MESSAGE_CHARACTERS = 32_768
MAX_FLOODED_MESSAGES = 500
SESSIONS_TOPIC = "sessions"
EVERY_SOCKET_TAKES = (PingMessage,)
EVERY_SOCKET_SENDS = (PongMessage, ErrorMessage)
CLOSE_RECONNECT = 4000
CLOSE_REFUSED = 4403  # final: a client does not come back by itself

logger = logging.getLogger(__name__)
_encoder = json.JSONEncoder(separators=(",", ":"), check_circular=False)
# By player, never by address: a whole classroom shares one.
message_throttle = Throttle(burst=120, per_second=30)
connection_throttle = Throttle(burst=60, per_second=2)


def recheck_sockets(player_id: int) -> None:
    """Make a player's sockets reconnect, and so prove again who they are: after logging out, a ban or a deletion."""
    notify(SESSIONS_TOPIC, {"player": player_id})


def type_names(definition: type) -> tuple[str, ...]:
    """What the `type` of a message with this definition may be."""
    return get_args(get_type_hints(definition)["type"])


class GameSocket(AsyncWebsocketConsumer):  # type: ignore[misc]
    """A subclass checks who is asking in `admit`, and answers a message of type X in `on_X`."""

    audience: ClassVar[str] = ""  # who may connect, for the manual
    takes: ClassVar[tuple[type, ...]] = ()  # the definitions of its messages, beside those of every socket
    sends: ClassVar[tuple[type, ...]] = ()
    message_types: ClassVar[tuple[str, ...]] = ()  # follows from `takes`
    player: Any = None  # the signed-in Player, or None
    player_id: int | None = None

    def __init_subclass__(cls) -> None:
        if cls.takes:
            cls.message_types = tuple(name for message in cls.takes for name in type_names(message))

    async def admit(self) -> None:
        """Raise Refusal, or send the first snapshot. Register what must end with the socket on `self.cleanup`."""
        raise NotImplementedError

    def route(self, name: str) -> Any:
        return self.scope["url_route"]["kwargs"][name]

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        self.scope, self.base_send = scope, send
        self.admitted = False
        self._flooded = 0
        self._last_sent: dict[object, str] = {}
        # This replaces Channels' loop, which starts a task and visits the shared database thread for each message.
        # That loop also listens to the channel layer, which the hub does once for the whole process.
        with ExitStack() as self.cleanup, suppress(StopConsumer):
            while True:
                event = await receive()
                await getattr(self, get_handler_name(event))(event)

    async def connect(self) -> None:
        headers = {name.decode("latin-1"): value.decode("latin-1") for name, value in self.scope["headers"]}
        request = _as_request(headers)
        self.language = translation.get_language_from_request(request)
        await self.accept()
        try:
            if not _same_origin(headers):
                raise Refusal("foreign_origin", _("This connection comes from another website."))
            check_ids(self.scope["url_route"]["kwargs"])
            user = await in_thread(lambda: get_user(request))
            if user.is_authenticated:
                self.player, self.player_id = user, user.pk
            self._throttle_key = self.player_id or object()
            if not connection_throttle.take(self._throttle_key):
                await self.refuse(Refusal("too_fast", _("Too many connections. Wait a moment.")))
                await self.close(CLOSE_RECONNECT)
                return
            self.cleanup.callback(hub.subscribe(SESSIONS_TOPIC, self._on_session_change))
            await self.admit()
            self.admitted = True
        except Refusal as refusal:
            await self.turn_away(refusal)
        except Error:
            logger.exception("The database failed while a socket connected")
            await self.close(CLOSE_RECONNECT)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if not self.admitted:
            return
        message: Message = {}
        try:
            if text_data is not None and len(text_data) > MAX_MESSAGE_CHARACTERS:
                await self._count_against_limit()
                raise Refusal(
                    "too_large",
                    _("A message can have at most %(limit)s characters."),
                    limit=MAX_MESSAGE_CHARACTERS,
                )
            try:
                message = json_object(text_data or "")
            finally:
                await self._count_against_limit()
            await self._handler(message.get("type"))(message)
        except Refusal as refusal:
            await self.refuse(refusal, message)

    async def on_ping(self, message: Message) -> None:
        await self.push(PongMessage(type="pong", now=round(time.time() * 1000)))

    async def push(self, message: Outgoing) -> None:
        await self.send(text_data=encode(message))

    async def push_if_changed(self, message: Outgoing) -> None:
        """For boards, which are reloaded more often than any one watcher's view of them changes."""
        text = encode(message)
        if self._last_sent.get(message["type"]) != text:
            self._last_sent[message["type"]] = text
            await self.send(text_data=text)

    async def refuse(self, refusal: Refusal, request: Message | None = None) -> None:
        with translation.override(self.language):
            reply: ErrorMessage = {"type": "error", "code": refusal.code, "message": str(refusal)}
        if request and type(request.get("seq")) is int and isinstance(request.get("client"), str):
            # Strict JSON parsers refuse half a surrogate pair.
            reply |= {
                "seq": request["seq"],
                "client": request["client"][:64].encode(errors="replace").decode(),
            }
        await self.push(reply)

    async def turn_away(self, refusal: Refusal) -> None:
        self.admitted = False
        await self.refuse(refusal)
        await self.close(CLOSE_REFUSED)

    def _handler(self, message_type: object) -> Callable[[Message], Awaitable[None]]:
        if message_type != "ping" and message_type not in self.message_types:
            raise Refusal("unknown_type", _("This connection does not know that type of message."))
        handler: Callable[[Message], Awaitable[None]] = getattr(self, f"on_{message_type}")
        return handler

    async def _count_against_limit(self) -> None:
        if message_throttle.take(self._throttle_key):
            self._flooded = max(0, self._flooded - 1)
            return
        self._flooded += 1
        if self._flooded > MAX_FLOODED_MESSAGES:
            self.admitted = False
            await self.close(CLOSE_RECONNECT)
        raise Refusal("too_fast", _("That was too fast. Wait a moment."), status=429)

    def _on_session_change(self, event: Event) -> None:
        if event["player"] == self.player_id:
            self.admitted = False
            spawn(self.close(CLOSE_RECONNECT))


class UnknownSocket(GameSocket):
    async def admit(self) -> None:
        raise Refusal("not_found", _("There is nothing at this address."))


def encode(message: Outgoing) -> str:
    return _encoder.encode(message)


def _as_request(headers: dict[str, str]) -> HttpRequest:
    """Enough of one for Django to tell who is asking, and in which language."""
    request = HttpRequest()
    request.COOKIES = parse_cookie(headers.get("cookie", ""))
    request.META["HTTP_ACCEPT_LANGUAGE"] = headers.get("accept-language", "")
    request.session = SessionStore(request.COOKIES.get(settings.SESSION_COOKIE_NAME))
    return request


def _same_origin(headers: dict[str, str]) -> bool:
    """Browsers always name the page's origin. Other clients may not, and carry nobody else's cookies."""
    host = headers.get("host", "").lower()
    if not validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS):
        return False
    origin = headers.get("origin")
    if origin is None or origin == settings.PUBLIC_URL:
        return True
    try:
        return urlsplit(origin).netloc.lower() == host
    except ValueError:
        return False
