"""The limit on wrong codes of classes and cards."""

from collections.abc import Callable
from typing import TypeVar

from django.utils.translation import gettext_lazy as _

from game.common.throttle import Throttle, limit_guesses

T = TypeVar("T")

wrong_codes_by_player = Throttle(burst=20, per_second=1 / 10)
wrong_codes_by_address = Throttle(burst=1_000, per_second=1)


def guess(find: Callable[[], T | None], *, address: str, player_id: int | None) -> T | None:
    limits: list[tuple[Throttle, str | int]] = [(wrong_codes_by_address, address)]
    if player_id is not None:
        limits.append((wrong_codes_by_player, player_id))
    return limit_guesses(find, limits, _("Too many wrong codes. Wait a minute and try again."))
