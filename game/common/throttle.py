"""Rate limits, kept in each process's memory."""

import threading
import time
from collections import OrderedDict
from collections.abc import Hashable

MAX_KEYS = 100_000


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

    def exhausted(self, key: Hashable) -> bool:
        """For limits on failures: ask this first, and `take` only after a failure."""
        with self._lock:
            return self._tokens(key) < 1

    def reset(self) -> None:
        with self._lock:
            self._buckets.clear()

    def _tokens(self, key: Hashable) -> float:
        now = time.monotonic()
        tokens, then = self._buckets.get(key, (self.burst, now))
        return min(self.burst, tokens + (now - then) * self.per_second)
