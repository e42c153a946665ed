"""Rate limits, kept in each process's memory."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal

T = TypeVar("T")

MAX_KEYS = 100_000
TOO_FAST = _("That was too fast. Wait a moment.")


class Throttle:
    """A token bucket for each key: `burst` at once, refilled at `per_second`."""

    def __init__(self, burst: float, per_second: float) -> None:
        self.burst = burst
        self.per_second = per_second
        self._buckets: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def take(self, key: Hashable) -> bool:
        """Use up one token, if there is one."""
        with self._lock:
            tokens = self._tokens(key)
            if tokens < 1:
                return False
            self._buckets[key] = (tokens - 1, time.monotonic())
            self._buckets.move_to_end(key)
            if len(self._buckets) > MAX_KEYS:
                self._buckets.popitem(last=False)
            return True

    def require(self, key: Hashable, message: str | Promise = TOO_FAST) -> None:
        """Use up one token, or refuse."""
        if not self.take(key):
            raise Refusal("too_fast", message, status=429)

    def exhausted(self, key: Hashable) -> bool:
        with self._lock:
            return self._tokens(key) < 1

    def reset(self) -> None:
        with self._lock:
            self._buckets.clear()

    def _tokens(self, key: Hashable) -> float:
        now = time.monotonic()
        tokens, then = self._buckets.get(key, (self.burst, now))
        return min(self.burst, tokens + (now - then) * self.per_second)


def limit_guesses(
    find: Callable[[], T | None], limits: Sequence[tuple[Throttle, Hashable]], message: str | Promise
) -> T | None:
    """Only guesses that find nothing count, so a lecture hall behind one address gets in."""
    if any(throttle.exhausted(key) for throttle, key in limits):
        raise Refusal("too_many_guesses", message, status=429)
    found = find()
    if found is None:
        for throttle, key in limits:
            throttle.take(key)
    return found
