import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import spearmanr

from leaderboard.rating import MOST_OPPONENTS, START, Finisher, Rating, fixed, nearest_opponents, places, rate

seeded = settings(derandomize=True, deadline=None)
ratings = st.builds(Rating, st.floats(0, 2_500), st.floats(40, 250))
known = st.builds(Rating, st.floats(0, 2_500), st.floats(1, 200))


@seeded
@given(ratings, st.lists(known, min_size=1, max_size=7))
def test_a_win_gains_a_loss_costs_and_a_draw_lies_between(own, others):
    win, draw, loss = (
        rate(Finisher(own, place), [Finisher(each, 2) for each in others]) for place in (1, 2, 3)
    )
    assert loss.value < draw.value < win.value
    assert loss.value < own.value < win.value
    assert 0 < win.deviation <= Rating().deviation


@seeded
@given(st.lists(st.integers(-1, 5), max_size=30))
def test_a_place_is_one_more_than_the_number_ahead(scores):
    assert places(scores) == [1 + sum(other > score for other in scores) for score in scores]


@pytest.mark.parametrize("start", [Rating(), Rating(400, 70), Rating(790, 70), Rating(1_400, 70)])
def test_beating_fresh_guests_again_and_again_earns_next_to_nothing(start):
    rating = start
    for _game in range(200):
        rating = rate(Finisher(rating, 1), [Finisher(Rating(), 2)] * 7)
    assert start.value <= rating.value <= max(start.value, START + 50)
    assert rating.deviation == start.deviation


def test_newcomers_add_nothing_to_a_game_against_a_known_opponent():
    own, bot = Finisher(Rating(), 2), Finisher(fixed(900), 1)
    assert rate(own, [bot, Finisher(Rating(), 3)]) == rate(own, [bot])
    assert rate(own, []) == own.rating


def test_in_a_large_room_the_opponents_are_the_nearest_known_ones():
    room = [Finisher(Rating(value, 90), 1) for value in range(0, 1_000, 10)] + [Finisher(Rating(), 1)] * 50
    for own, opponents in zip(room, nearest_opponents(room), strict=True):
        gaps = sorted(abs(other.rating.value - own.rating.value) for other in room[:100] if other is not own)
        assert [abs(other.rating.value - own.rating.value) for other in opponents] == gaps[:MOST_OPPONENTS]


def test_ratings_find_the_order_and_the_scale_of_known_strengths():
    dice, strengths = random.Random(1), range(400, 1_600, 30)

    def career(strength):
        rating = Rating()
        for _game in range(15):
            bots = [rating.value + gap for gap in (-150, 0, 150)]
            wins = [dice.random() < 1 / (1 + 10 ** ((bot - strength) / 400)) for bot in bots]
            rating = rate(
                Finisher(rating, 1), [Finisher(fixed(b), 2 * won) for b, won in zip(bots, wins, strict=True)]
            )
        return rating

    found = [career(strength) for strength in strengths]
    assert spearmanr(strengths, [rating.value for rating in found]).statistic > 0.95
    assert not any(rating.is_provisional for rating in found)
    within = [
        abs(rating.value - true) < 2 * rating.deviation for rating, true in zip(found, strengths, strict=True)
    ]
    assert sum(within) >= 0.9 * len(within)


@seeded
@given(ratings, st.lists(st.builds(Finisher, ratings, st.integers(1, 3)), min_size=1, max_size=7), st.data())
def test_people_never_move_a_rating_further_than_the_bots_would_have(rating, people, data):
    own = Finisher(rating, 2)
    bots = [Finisher(fixed(value), data.draw(st.integers(1, 3))) for value in (600, 800, 1_000)]
    new = rate(own, people, bots).value
    for bound in (rate(own, people).value, rate(own, bots).value):
        assert min(rating.value, bound) <= new <= max(rating.value, bound)
    assert rate(own, bots, bots) == rate(own, bots)
