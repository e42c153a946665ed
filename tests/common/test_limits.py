import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from game.common import throttle
from game.common.memory import Memory
from game.common.throttle import Throttle


def test_a_throttle_refills_with_time_for_each_key(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(throttle.time, "monotonic", lambda: now[0])
    limit = Throttle(burst=2, per_second=1)
    assert [limit.take("a") for _ in range(3)] == [True, True, False]
    assert (limit.exhausted("a"), limit.exhausted("b")) == (True, False)
    now[0] = 1
    assert [limit.take("a") for _ in range(2)] == [True, False]


def test_memory_makes_a_value_once_for_a_crowd_and_forgets_the_oldest():
    made = []

    def make():
        made.append(1)
        time.sleep(0.02)
        return len(made)

    memory = Memory(1)
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: memory.get("a", make), range(8))) == {1}
    assert [memory.get("b", make), memory.get("a", make)] == [2, 3]


def test_memory_keeps_nothing_of_a_failure():
    memory = Memory(1)
    with pytest.raises(ZeroDivisionError):
        memory.get("a", lambda: 1 / 0)
    assert not memory._making
    assert memory.get("a", lambda: 1) == 1
