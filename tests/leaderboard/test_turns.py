from dataclasses import replace
from datetime import UTC, datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from leaderboard.turns import TurnClock


def at(seconds):
    return datetime(2030, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)


CLOCK = TurnClock(turns=3, pick_seconds=20, reveal_seconds=10, ends_at=at(90))


def test_picking_and_reveals_alternate_until_the_end():
    clocks = [CLOCK.caught_up(at(seconds)) for seconds in (19, 20, 30, 89, 90)]
    assert [(each.turn, each.is_picking, each.revealed, each.is_over) for each in clocks] == [
        (0, True, 0, False),
        (0, False, 1, False),
        (1, True, 1, False),
        (2, False, 3, False),
        (2, False, 3, True),
    ]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(["wait", "cut", "extend"]), st.integers(0, 40)), max_size=15))
def test_no_step_opens_again_and_each_gets_its_full_time(events):
    clock, now = CLOCK, 0
    for event, seconds in events:
        before = clock
        if event == "wait":
            clock = clock.caught_up(at(now := now + seconds))
            assert clock.is_over or at(now) < clock.deadline
        elif event == "cut":
            clock = clock.cut_short(at(now))
            assert clock.is_over or clock.deadline == at(now + clock.step_seconds)
        else:
            clock = replace(clock, ends_at=clock.ends_at + timedelta(seconds=seconds)).caught_up(at(now))
            assert (clock.step, clock.deadline) == (before.step, before.deadline + timedelta(seconds=seconds))
        assert before.step <= clock.step <= 2 * clock.turns
