"""Holds every socket message and JSON reply that a test provokes to its definition.

`python -m tests.support.protocol serve` is `sspgame serve` with these checks. A breach goes to its log.
"""

import gzip
import json
import logging
import sys
from functools import cache

from pydantic import TypeAdapter, ValidationError

from scripts.protocol import reply_type

BREACH = "Against its definition"
MIDDLEWARE = "tests.support.protocol.check_replies"

logger = logging.getLogger(__name__)
_adapter = cache(TypeAdapter)


def check(definition, text):
    assert definition is not None, f"{BREACH}: nothing is defined for {text[:200]}"
    try:
        _adapter(definition).validate_json(text, strict=True, extra="forbid")
    except ValidationError as error:
        raise AssertionError(f"{BREACH}: {error}") from None


def check_message(socket_class, text):
    from game.push.sockets import EVERY_SOCKET_SENDS

    definitions = {_type_name(each): each for each in (*EVERY_SOCKET_SENDS, *socket_class.sends)}
    check(definitions.get(json.loads(text).get("type")), text)


@cache
def _type_name(definition):
    from game.push.sockets import type_names

    [name] = type_names(definition)
    return name


def check_replies(get_response):
    from game.common.protocol import RefusalReply

    def checked(request):
        response = get_response(request)
        match = request.resolver_match
        is_ours = not (match and match.app_name == "admin") and "Content-Disposition" not in response
        if is_ours and response.get("Content-Type", "").startswith("application/json"):
            is_packed = response.get("Content-Encoding") == "gzip"
            definition = RefusalReply if response.status_code >= 400 else reply_type(match.func)
            check(definition, gzip.decompress(response.content) if is_packed else response.content)
        return response

    return checked


def with_checks(middleware):
    """Inside the compression, and outside all that can refuse."""
    place = middleware.index("game.common.middleware.CompressionMiddleware") + 1
    return [*middleware[:place], MIDDLEWARE, *middleware[place:]]


def _install():
    from django.conf import settings

    from game.push.sockets import GameSocket

    if MIDDLEWARE in settings.MIDDLEWARE:
        return
    settings.MIDDLEWARE = with_checks(settings.MIDDLEWARE)
    send = GameSocket.send

    async def checked_send(self, text_data):
        try:
            check_message(type(self), text_data)
        except AssertionError:
            logger.exception("A socket's message is wrong")
        await send(self, text_data=text_data)

    GameSocket.send = checked_send


def main():
    import django

    from sspgame import cli

    # The command changes the environment before it reads the settings, so the checks wait for its own set-up.
    set_up = django.setup

    def set_up_with_checks(*args, **kwargs):
        set_up(*args, **kwargs)
        _install()

    django.setup = set_up_with_checks
    return cli.main()


if __name__ == "__main__":
    sys.exit(main())
