"""Requests in the same instant. `test_ratings` runs them in a process of their own, on PostgreSQL."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from django.db import connection

from game.common.errors import Refusal
from game.matches import actions
from game.matches.models import Match, PlayerRating
from game.towns.stock import deal_town, in_stock
from tests.support.game import make_player
from tests.support.matches import (
    best,
    duel,
    forget_limits,
    let_match_time_pass,
    pick,
    play_turns,
    stock,
    worst,
)

THREADS = 4


def at_once(*works):
    barrier = threading.Barrier(len(works))

    def run(work):
        connection.ensure_connection()
        barrier.wait(30)
        try:
            return work()
        except actions.StillPlaying as other:
            return other.match
        finally:
            connection.close()

    forget_limits()
    with ThreadPoolExecutor(len(works)) as pool:
        return list(pool.map(run, works))


def rated_once_and_rematched_once():
    ada, ben = make_player(), make_player()
    match = play_turns(duel(ada, ben), {ada: best, ben: worst}, turns=4)
    sites = best(match), worst(match)
    answers = at_once(*(partial(pick, match, ada, site) for site in sites))
    assert sorted(isinstance(answer, Refusal) for answer in answers) == [False, True]
    let_match_time_pass(match, 3_600)
    at_once(*[partial(actions.catch_up, match.pk)] * THREADS)
    assert [row.games for row in PlayerRating.objects.filter(player__in=[ada, ben])] == [1, 1]

    stock(2)
    match.refresh_from_db()
    asks = [partial(actions.rematch, Match.objects.get(pk=match.pk), player, "") for player in (ada, ben)]
    first, second = at_once(*asks)
    assert first == second and Match.objects.get(pk=first.pk).started_at


def dealt_once():
    stock(THREADS)
    assert len(set(at_once(*[partial(deal_town, 1)] * THREADS))) == THREADS
    stock(THREADS, tier=2)
    matches = at_once(*(partial(actions.play_daily, make_player()) for _ in range(THREADS)))
    assert len({match.town_id for match in matches}) == 1


def paired_once():
    stock(3 * THREADS)
    before = in_stock().count()
    matches = at_once(*(partial(actions.find_opponent, make_player(), "") for _ in range(THREADS)))
    assert [match.contenders.count() for match in set(matches)] == [2, 2]
    assert len(set(at_once(*[partial(actions.play_alone, make_player(), "")] * THREADS))) == 1
    assert in_stock().count() == before - 3


def main():
    for _repeat in range(5):
        rated_once_and_rematched_once()
        dealt_once()
        paired_once()
    print("done")
