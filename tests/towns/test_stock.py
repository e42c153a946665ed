import sqlite3
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from game.common.errors import Refusal
from game.contests import planning
from game.contests.formats.best_spot import BestSpotPlan
from game.levels.models import Level
from game.matches.models import Match
from game.studio.worker import tidy_up
from game.towns import stocking
from game.towns.making import make_secret_town
from game.towns.models import Town
from game.towns.stock import deal_town, in_stock
from tests.support.contests import make_contest
from tests.support.game import client_for
from tests.support.matches import alone, best, play_turns, seen_by, stock
from tests.support.servers import Server, wait_until
from tests.support.visitors import Visitor


def test_a_first_start_has_towns_at_once_and_its_worker_makes_more(tmp_path):

    with Server(tmp_path, worker=True) as server, sqlite3.connect(tmp_path / "game.sqlite3") as database:

        def tiers():
            return {
                tier for (tier,) in database.execute("SELECT tier FROM towns_town WHERE dealt_at IS NULL")
            }

        assert tiers() >= {1, 2, 3}
        with Visitor(server.url) as visitor:
            visitor.get("/")
            address = visitor.post("/best-spot/").headers["Location"]
            assert visitor.socket(f"/ws{address}").receive("match")["phase"] == "picking"
        wait_until(lambda: 4 in tiers(), seconds=120)
        assert "Traceback" not in server.log()


def test_the_games_towns_never_repeat():
    assert len({make_secret_town(1)[1] for _town in range(3)}) == 3


def test_the_emptiest_shelf_is_filled_first(db, monkeypatch):
    monkeypatch.setattr(stocking, "STOCK", {1: 4, 2: 1})
    stock(1)
    assert stocking.scarcest_tier() == 2
    stock(tier=2)
    assert stocking.scarcest_tier() == 1
    stock(3)
    assert stocking.scarcest_tier() is None


def test_an_empty_stock_says_whether_a_worker_is_at_work(teacher):
    answer = Client().post("/best-spot/")
    assert answer.status_code == 409 and "sspgame worker" in answer.text
    answer = client_for(teacher).post("/contests/", {"preset": "best-spot"})
    assert answer.status_code == 409 and "sspgame worker" in answer.text and "Open the lobby" in answer.text
    stock()
    deal_town(1)
    answer = Client().post("/best-spot/")
    assert answer.status_code == 429 and "more are being built" in answer.text


def test_a_game_waits_a_moment_for_the_worker(transactional_db, monkeypatch):
    monkeypatch.setattr("game.towns.stock.time.sleep", lambda seconds: stock())
    assert deal_town(1).tier == 1


def test_an_empty_tier_gives_a_smaller_town_to_a_player_but_not_to_a_round(teacher):
    stock(2)
    assert deal_town(3, or_lower=True).tier == 1
    with pytest.raises(Refusal, match="towns are taken"):
        make_contest(teacher, BestSpotPlan(3))


def test_old_towns_are_purged_unless_a_result_needs_them(player, teacher):
    old, recent = (play_turns(alone(player), {player: best}) for _game in range(2))
    stock(3)
    kept, deleted = make_contest(teacher, BestSpotPlan(1)), make_contest(teacher, BestSpotPlan(1))
    planning.delete_contest(deleted)
    tidy_up()
    assert (Town.objects.count(), Level.objects.count()) == (5, 2)

    long_ago = timezone.now() - timedelta(days=31)
    Town.objects.update(made_at=long_ago)
    Town.objects.exclude(dealt_at=None).update(dealt_at=long_ago)
    Match.objects.filter(pk=old.pk).update(finished_at=long_ago)
    tidy_up()
    assert set(Town.objects.all()) == {recent.town, kept.rounds.get().revision.town, in_stock().get()}
    assert Level.objects.count() == 1
    shown = seen_by(old, player)
    assert (shown["turn"], shown["title"], sum(shown["you"]["points"])) == (None, old.town_name, 500)
