import random
from datetime import UTC, datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from leaderboard.ranking import Result, rank
from leaderboard.totals import add_up

START = datetime(2026, 1, 1, tzinfo=UTC)
seeded = settings(derandomize=True, deadline=None, max_examples=60)
results = st.lists(
    st.builds(
        Result,
        entrant=st.integers(0, 5),
        score=st.sampled_from([10.0, 50.0, 50.5, 75.0]),
        used=st.integers(1, 3),
        at=st.integers(0, 9).map(lambda seconds: START + timedelta(seconds=seconds)),
        aided=st.booleans(),
    ),
    max_size=20,
)


def test_score_then_fewer_sensors_then_unaided_then_first():
    later = START + timedelta(minutes=1)
    board = [
        Result("highest", 80, 15, later, aided=True),
        Result("thrifty", 70, 14, later, aided=True),
        Result("first", 70, 15, START),
        Result("second", 70, 15, later),
        Result("aided", 70, 15, START, aided=True),
    ]
    assert rank(reversed(board)) == board


@seeded
@given(results, st.integers())
def test_a_board_holds_each_entrants_best_in_any_order_of_arrival(entries, seed):
    board = rank(entries)
    assert rank(random.Random(seed).sample(entries, len(entries))) == board
    assert sorted(row.entrant for row in board) == sorted({entry.entrant for entry in entries})
    for row in board:
        assert not any(entry.improves_on(row) for entry in entries if entry.entrant == row.entrant)


@seeded
@given(results)
def test_keeping_only_strict_improvements_gives_the_same_board(entries):
    kept = {}
    for entry in sorted(entries, key=lambda entry: entry.at):
        if entry.improves_on(kept.get(entry.entrant)):
            kept[entry.entrant] = entry
    assert rank(kept.values()) == rank(entries)


def test_totals_weigh_levels_the_same():
    easy = [Result("a", 90, 3, START), Result("b", 72, 3, START)]
    hard = [Result("a", 15, 3, START), Result("b", 30, 3, START)]
    assert [(total.entrant, total.points) for total in add_up([(easy, 90), (hard, 30)])] == [
        ("b", 180),
        ("a", 150),
    ]


@seeded
@given(results, results, results)
def test_totals_do_not_depend_on_the_order_of_boards(first, second, third):
    boards = [(first, 77.7), (second, 91.3), (third, 60.1)]
    assert add_up(boards) == add_up(reversed(boards))
