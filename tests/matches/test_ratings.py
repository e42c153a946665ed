from datetime import timedelta

from django.test import Client
from django.utils import timezone

from game.matches import actions, ratings, running
from game.matches.locking import changing
from game.matches.models import PlayerRating
from game.players.actions import create_guest, delete_player, merge_guest, register
from tests.support.game import client_for, make_player
from tests.support.matches import (
    alone,
    best,
    duel,
    give_rating,
    let_match_time_pass,
    play_turns,
    seen_by,
    stock,
    worst,
)
from tests.support.servers import sspgame

RACES = (
    "from game.operations.startup import prepare; from tests.matches import races; prepare(); races.main()"
)


def stored(player):
    return PlayerRating.objects.values_list("value", "deviation", "games").get(player=player)


def test_good_play_climbs_to_larger_towns_and_stronger_bots(player):
    first = play_turns(alone(player), {player: best})
    result = seen_by(first, player)["result"]
    assert result["rating"]["value"] > 900 and result["rating"]["provisional"]
    stock(tier=2)
    second = alone(player)
    assert (first.tier, second.tier, result["new_tier"]) == (1, 2, "Market town")
    weakest = [
        min(match.contenders.exclude(bot="").values_list("rating", flat=True)) for match in (first, second)
    ]
    assert weakest[0] < weakest[1]


def test_a_match_is_rated_once_however_often_it_is_finished(player):
    match = play_turns(alone(player), {player: best})
    before = stored(player)
    let_match_time_pass(match, 3_600)
    actions.catch_up(match.pk), actions.finish_abandoned(), actions.leave(match, player)
    with changing(match.pk) as locked:
        running.finish(locked)
    assert stored(player) == before and before[2] == 1


def test_on_postgresql_simultaneous_requests_rate_deal_and_pair_once(postgres, tmp_path):
    command = ("manage", "shell", "--verbosity=0", "--command", RACES)
    result = sspgame(tmp_path, *command, DATABASE_URL=postgres.new_database())
    assert (result.returncode, result.stdout) == (0, "done\n"), result.stderr


def test_beating_fresh_guests_earns_next_to_nothing(player):
    for _game in range(6):
        guest = create_guest()
        match = play_turns(duel(player, guest), {player: best, guest: worst})
    assert stored(player) == (850, 250, 6)
    assert seen_by(match, player)["result"]["unproven"]


def test_opponents_who_lose_on_purpose_bring_poor_picks_nothing(player):
    give_rating(player, 900)
    accomplices = [make_player() for _ in range(7)]
    for each in accomplices:
        give_rating(each, 1_400)
    match = duel(player, *accomplices)
    for each in accomplices:
        actions.leave(match, each)
    play_turns(match, {player: worst})
    assert seen_by(match, player)["you"]["place"] == 1
    assert stored(player)[0] == 900 and stored(accomplices[0])[0] < 1_400


def test_leaving_costs_rating_and_does_not_settle_it(player):
    actions.leave(alone(player), player)
    value, deviation, _games = stored(player)
    assert value < 700 and deviation == 250


def test_registering_or_logging_in_for_the_first_time_keeps_the_rating(player):
    guests = create_guest(), create_guest()
    for guest in guests:
        play_turns(alone(guest), {guest: best})
    before = list(map(stored, guests))
    account = register(guests[0], username="new", password="a long password", nickname="New")
    merge_guest(guests[1], player)
    assert [stored(account), stored(player)] == before
    assert len(ratings.history(player)) == 1


def test_a_guest_cannot_bring_a_won_game_to_an_account_that_has_a_rating(player):
    give_rating(player, 700)
    guest = create_guest()
    match = play_turns(alone(guest), {guest: best}, turns=4)
    merge_guest(guest, player)
    play_turns(match, {player: best}, turns=1)
    assert (stored(player), ratings.history(player)) == ((700, 80, 20), [])


def test_deleting_a_player_leaves_the_others_ratings_and_results(player, friend):
    give_rating(player, 700), give_rating(friend, 750)
    match = play_turns(duel(player, friend), {player: best, friend: worst})
    before = stored(player), ratings.history(player), seen_by(match, player)["result"]
    delete_player(friend)
    assert (stored(player), ratings.history(player), seen_by(match, player)["result"]) == before
    assert before[0][0] > 700


def test_the_board_has_the_settled_and_recently_active(player, monkeypatch):
    players = [make_player() for _ in range(5)]
    for each, value, deviation in zip(
        players, (900, 1_100, 1_500, 1_600, 1_700), (80, 80, 150, 80, 80), strict=True
    ):
        give_rating(each, value, deviation)
    PlayerRating.objects.filter(value=1_600).update(played_at=timezone.now() - timedelta(days=15))
    players[4].is_active = False
    players[4].save()
    assert [row.value for _rank, row in Client().get("/ratings/").context["rows"]] == [1_100, 900]
    monkeypatch.setattr(ratings, "BOARD_LENGTH", 1)
    give_rating(player, 500)
    rows = client_for(player).get("/ratings/").context["rows"]
    assert [(rank, row.value) for rank, row in rows] == [(1, 1_100), (3, 500)]


def test_the_first_page_and_the_progress_page_show_it(player):
    client = client_for(player)
    assert b"own-rating" not in client.get("/").content
    play_turns(alone(player), {player: best})
    value, deviation, _games = map(round, stored(player))
    assert f"<strong>{value}?</strong> ± {deviation}" in client.get("/").text
    assert f"The rating after each game. It is now {value}." in client.get("/progress/").text
