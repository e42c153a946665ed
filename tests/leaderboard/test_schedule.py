from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from leaderboard.freeze import after_penalty, as_of
from leaderboard.ranking import Result, rank
from leaderboard.schedule import Schedule

START = datetime(2030, 1, 1, tzinfo=UTC)
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=100)
steps = st.lists(st.tuples(st.sampled_from(["wait", "pause", "resume", "extend"]), st.integers(0, 300)))
histories = st.lists(st.tuples(st.integers(0, 4), st.integers(0, 5), st.integers(1, 3), st.integers(0, 20)))


def at(seconds):
    return START + timedelta(seconds=seconds)


def results(history, delay=0):
    return [Result(entrant, float(score), used, at(time + delay)) for entrant, score, used, time in history]


@seeded
@given(steps, st.integers(0, 600))
def test_pauses_cost_no_playing_time_and_a_freeze_never_thaws(actions, frozen_seconds):
    schedule, now, played, length, frozen_at = Schedule.plan(START, 600, frozen_seconds), START, 0, 600, None
    for action, seconds in actions:
        phase = schedule.phase(now)
        if action == "wait":
            now += timedelta(seconds=seconds)
            played = min(length, played + seconds * (phase == "running"))
        elif action == "pause" and phase == "running":
            schedule = schedule.paused(now)
        elif action == "resume" and phase == "paused":
            schedule = schedule.resumed(now)
        elif action == "extend" and phase != "over":
            schedule, length = schedule.extended(now, seconds), length + seconds
        assert (schedule.elapsed(schedule.reading(now)), schedule.seconds) == (played, length)
        assert (schedule.phase(now) == "over") == (played == length)
        if frozen_at:
            assert schedule.is_frozen(now) and schedule.freezes_at == frozen_at
        else:
            assert schedule.is_frozen(now) == (0 < frozen_seconds >= length - played)
            frozen_at = schedule.is_frozen(now) and schedule.freezes_at
    ended = schedule.ended(now)
    assert (ended.phase(now), ended.seconds, ended.is_frozen(now)) == ("over", played, frozen_seconds > 0)


def test_the_next_change_is_the_start_then_the_freeze_then_the_end():
    schedule = Schedule.plan(START, 600, 60)
    assert [schedule.next_change(at(now)) for now in (-3, 0, 540, 600)] == [START, at(540), at(600), None]
    assert schedule.paused(at(10)).next_change(at(20)) is None


@seeded
@given(histories, histories)
def test_nothing_after_a_freeze_changes_its_board(before, after):
    assert as_of(results(after, delay=21) + results(before), at(20)) == rank(results(before))


@pytest.mark.parametrize(("penalty", "left"), [(0, 50.1), (0.2, 49.9), (80, 0)])
def test_a_penalty_comes_off_but_leaves_no_debt(penalty, left):
    assert after_penalty(Result("a", 50.1, 3, START), penalty) == Result("a", left, 3, START)
