"""The limit on wrong codes. Only failures count, so a lecture hall behind one address gets in."""

from collections.abc import Callable
from typing import TypeVar

from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.common.throttle import Throttle

T = TypeVar("T")

wrong_codes_by_player = Throttle(burst=20, per_second=1 / 10)
wrong_codes_by_address = Throttle(burst=1_000, per_second=1)


def guess(find: Callable[[], T | None], *, address: str, player_id: int | None) -> T | None:
    limits: list[tuple[Throttle, str | int]] = [(wrong_codes_by_address, address)]
    if player_id is not None:
        limits.append((wrong_codes_by_player, player_id))
    if any(throttle.exhausted(key) for throttle, key in limits):
        raise Refusal("too_many_guesses", _("Too many wrong codes. Wait a minute and try again."), status=429)
    found = find()
    if found is None:
        for throttle, key in limits:
            throttle.take(key)
    return found
