from datetime import timedelta

from django.test import Client

from game.matches import actions, daily
from game.matches.models import Contender, PlayerRating
from game.players.actions import create_guest, merge_guest, register
from game.towns.models import Town
from game.towns.stock import in_stock
from tests.support.game import client_for, make_player
from tests.support.matches import best, pick, play_turns, seen_by, stock, worst


def play_today(player, choose):
    if not in_stock().exists():
        stock(2, tier=2)
    return play_turns(actions.play_daily(player), {player: choose})


def board():
    return [(row.player, row.total) for _rank, row in Client().get("/daily/").context["rows"]]


def test_everybody_gets_the_same_town_once_and_no_rating(player, friend):
    first, second = play_today(player, worst), play_today(friend, best)
    assert first.town == second.town and in_stock().count() == 1
    assert actions.play_daily(player) == first
    assert board() == [(friend, 500), (player, 0)]
    assert not PlayerRating.objects.exists()


def test_the_next_day_has_another_town(player, monkeypatch):
    first, tomorrow = play_today(player, best), daily.today() + timedelta(days=1)
    for module in (actions, daily):
        monkeypatch.setattr(module, "today", lambda: tomorrow)
    assert board() == []
    second = play_today(player, best)
    assert second.town != first.town and Town.objects.get(day=tomorrow) == second.town
    assert seen_by(second, player)["result"]["streak"] == 2


def test_a_streak_lives_until_a_whole_day_is_missed(player):
    def streak_with(*days_ago):
        Contender.objects.all().delete()
        for ago in days_ago:
            play_today(player, worst)
            player.contenders.filter(day=daily.today()).update(day=daily.today() - timedelta(days=ago))
        return daily.streak(player.pk)

    assert [streak_with(4, 2, 1, 0), streak_with(2, 1), streak_with(3, 2)] == [3, 2, 0]


def test_leaving_uses_up_the_attempt(player):
    stock(tier=2)
    match = play_turns(actions.play_daily(player), {player: best}, turns=2)
    actions.leave(match, player)
    assert (actions.play_daily(player), board(), daily.streak(player.pk)) == (match, [], 0)


def test_only_accounts_enter_the_board(db):
    guest = create_guest()
    play_today(guest, best)
    assert board() == []
    account = register(guest, username="new", password="a long password", nickname="New")
    assert board() == [(account, 500)]


def test_a_second_try_as_a_guest_does_not_replace_the_accounts(player):
    play_today(player, worst)
    play_today(guest := create_guest(), best)
    merge_guest(guest, player)
    assert board() == [(player, 0)]


def test_the_reveal_shows_where_the_days_others_picked(player, friend):
    play_today(friend, best)
    match = actions.play_daily(player)
    site = best(match)
    pick(match, player, worst(match))
    assert seen_by(match, player)["turn"]["reveal"]["crowd"] == {site: 1}


def test_a_player_below_the_top_sees_their_own_rank(player, monkeypatch):
    monkeypatch.setattr(daily, "BOARD_LENGTH", 1)
    for other in (make_player(), make_player()):
        play_today(other, best)
    play_today(player, worst)
    assert [rank for rank, _row in client_for(player).get("/daily/").context["rows"]] == [1, 3]
