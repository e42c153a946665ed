import pytest
from django.test import Client

from game.common.errors import Refusal
from game.matches import actions
from game.matches.models import Match
from game.players.actions import delete_player
from game.towns.stock import in_stock
from tests.support.game import client_for, make_player
from tests.support.matches import (
    ADDRESS,
    alone,
    best,
    duel,
    give_rating,
    let_match_time_pass,
    pick,
    play_turns,
    seen_by,
    stock,
    worst,
)


def test_guests_join_by_the_link_and_the_eighth_starts_it(db):
    stock()
    host = Client()
    lobby = host.post("/duels/new/", follow=True)
    link = lobby.context["invitation"]
    assert b'class="qr"' in lobby.content
    assert host.post("/duels/new/", follow=True).context["invitation"] == link
    assert Client().get(link).status_code == 200
    match = Match.objects.get()
    assert match.contenders.count() == 1

    for _friend in range(7):
        assert Client().post(link).url == match.get_absolute_url()
    match.refresh_from_db()
    assert match.started_at and match.contenders.count() == 8
    late = Client().post(link)
    assert late.status_code == 409 and b"up to 8 players" in late.content


def test_only_the_first_can_start_and_not_alone(player, friend):
    stock()
    match = actions.invite_friends(player, ADDRESS)
    with pytest.raises(Refusal, match="Nobody else"):
        actions.start_duel(match, player)
    actions.join(match, friend)
    with pytest.raises(Refusal, match="Only whoever"):
        actions.start_duel(match, friend)


def test_a_lobby_that_is_left_or_forgotten_gives_its_town_back(player, friend):
    stock(2)
    left, forgotten = (actions.invite_friends(each, ADDRESS) for each in (player, friend))
    actions.leave(left, player)
    let_match_time_pass(forgotten, 31 * 60)
    assert Client().get(f"/duel/{forgotten.token}/").status_code == 404
    actions.finish_abandoned()
    assert (Match.objects.count(), in_stock().count()) == (0, 2)


def test_the_next_who_looks_is_the_opponent_on_the_weaker_ones_tier(player, friend):
    give_rating(player, 1_000)
    stock(tier=2), stock(tier=1)
    waiting = actions.find_opponent(player, ADDRESS)
    assert (waiting.tier, actions.find_opponent(player, ADDRESS)) == (2, waiting)
    assert actions.find_opponent(friend, ADDRESS) == waiting
    waiting.refresh_from_db()
    assert (waiting.tier, in_stock().get().tier) == (1, 2)
    assert [line["bot"] for line in seen_by(waiting, player)["contenders"]] == [None, None]


def test_a_labelled_bot_comes_after_ten_seconds(player):
    give_rating(player, 500)
    stock(2)
    match = actions.find_opponent(player, ADDRESS)
    let_match_time_pass(match, 8)
    assert seen_by(match, player)["phase"] == "waiting"
    let_match_time_pass(match, 2)
    _own, bot = seen_by(match, player)["contenders"]
    assert (bot["name"], bot["bot"]) == ("Drip", "picks at random")
    again = actions.rematch(play_turns(match, {player: best}), player, ADDRESS)
    assert seen_by(again, player)["phase"] == "picking" and again.contenders.count() == 2


def test_nobody_is_matched_with_somebody_who_has_long_gone(player, friend):
    stock()
    let_match_time_pass(actions.find_opponent(player, ADDRESS), 60)
    match = actions.find_opponent(friend, ADDRESS)
    assert (match.started_at, player.contenders.count()) == (None, 0)


def test_a_rematch_takes_one_tap_from_each(player, friend):
    match = duel(player, friend)
    with pytest.raises(Refusal, match="played again"):
        actions.rematch(match, player, ADDRESS)
    play_turns(match, {player: best, friend: worst})
    stock()
    first, again = (client_for(friend).post(f"/matches/{match.pk}/rematch/").url for _tap in range(2))
    assert seen_by(match, player)["result"]["rematch"] == [friend.nickname]
    assert client_for(player).post(f"/matches/{match.pk}/rematch/").url == first == again
    following = Match.objects.exclude(pk=match.pk).get()
    assert following.started_at and following.town != match.town


def test_leaving_is_a_loss_even_in_the_lead_and_nobody_waits_for_the_leaver(player, friend):
    give_rating(player, 700), give_rating(friend, 700)
    match = play_turns(duel(player, friend), {player: best, friend: worst}, turns=4)
    pick(match, friend, worst(match))
    actions.leave(match, player)
    assert pick(match, player, best(match)).code == "barred"
    pick(match, friend, None)
    lines = seen_by(match, friend)["contenders"]
    assert [(sum(line["points"]), line["place"]) for line in lines] == [(400, 2), (0, 1)]
    lost, won = (seen_by(match, each)["result"]["rating"]["value"] for each in (player, friend))
    assert lost < 700 == won, "picks that win nothing earn no rating"


def test_closing_the_page_is_a_loss_too(player, friend):
    match = play_turns(duel(player, friend), {player: best, friend: worst}, turns=2)
    for _turn in range(2):
        pick(match, friend, worst(match))
        let_match_time_pass(match, match.pick_seconds + match.reveal_seconds + 1)
        actions.catch_up(match.pk)
    play_turns(match, {friend: worst}, turns=1)
    assert [(line["left"], line["place"]) for line in seen_by(match, friend)["contenders"]] == [
        (True, 2),
        (False, 1),
    ]


def test_going_home_during_the_last_reveal_is_no_loss(player):
    match = play_turns(alone(player), {player: best}, turns=4)
    pick(match, player, best(match))
    actions.leave(match, player)
    shown = seen_by(match, player)
    assert (shown["phase"], shown["you"]["left"], shown["you"]["place"]) == ("finished", False, 1)


def test_a_new_game_is_no_way_out_of_a_running_one(player):
    match = alone(player)
    stock(3), stock(tier=2)
    for path in ("/best-spot/", "/daily/play/", "/duels/new/", "/duels/next/"):
        assert client_for(player).post(path).url == f"/matches/{match.pk}/?unfinished"
    let_match_time_pass(match, 3_600)
    assert client_for(player).post("/best-spot/").url != f"/matches/{match.pk}/?unfinished"
    assert seen_by(match, player)["result"]["rating"]["value"] < 800


def test_a_duel_goes_on_when_a_player_is_deleted(player, friend):
    match = duel(player, friend)
    pick(match, player, best(match))
    delete_player(friend)
    shown = seen_by(match, player)
    assert (shown["phase"], shown["contenders"][1]["name"], shown["contenders"][1]["left"]) == (
        "reveal",
        "",
        True,
    )


def test_a_flood_of_duels_is_refused_and_leaves_towns_for_others(player):
    stock(12)
    flooder = client_for(player)
    answers = []
    for _duel in range(25):
        answers.append(flooder.post("/duels/new/"))
        for match in Match.objects.filter(contenders__player=player):
            actions.leave(match, player)
    assert [answer.status_code for answer in answers] == [302] * 20 + [429] * 5
    assert b"too many games" in answers[-1].content

    assert [Client().post("/duels/new/").status_code for _guest in range(10)] == [302] * 8 + [429] * 2
    assert client_for(make_player()).post("/best-spot/", REMOTE_ADDR="192.0.2.7").status_code == 302


@pytest.mark.parametrize("closes_the_tab", [False, True])
def test_whoever_leaves_first_has_lost_even_if_the_other_goes_too(player, friend, closes_the_tab):
    give_rating(player, 700), give_rating(friend, 1_200)
    match = play_turns(duel(player, friend), {player: worst, friend: best}, turns=1)
    actions.leave(match, player)
    let_match_time_pass(match, 3_600) if closes_the_tab else actions.leave(match, friend)
    lost, won = (seen_by(match, each) for each in (player, friend))
    assert (lost["you"]["place"], won["you"]["place"]) == (2, 1)
    assert lost["result"]["rating"]["value"] < 700 and won["result"]["rating"]["value"] == 1_200


def test_missing_the_last_turns_alone_is_not_leaving(player):
    match = play_turns(alone(player), {player: best}, turns=2)
    let_match_time_pass(match, 3_600)
    line = seen_by(match, player)["you"]
    assert (line["points"], line["left"]) == ([100, 100, 0, 0, 0], False)
