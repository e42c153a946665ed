"""Picks and reveals: what counts, what is refused, and what stays secret until when."""

import json
from datetime import timedelta

import pytest
from django.utils import timezone

from game.matches import actions
from game.reports import personal_data
from tests.support.game import client_for, make_player
from tests.support.matches import (
    alone,
    best,
    duel,
    let_match_time_pass,
    pick,
    play_turns,
    seen_by,
    stock,
    turn_of,
    worst,
)


def test_a_turn_ends_when_all_have_picked_and_then_everything_is_shown(player, friend):
    match = duel(player, friend)
    turn, poor = turn_of(match), worst(match)
    assert pick(match, player, turn.best) == {"type": "picked", "turn": 1, "site": turn.best}
    assert seen_by(match, player)["phase"] == "picking"
    pick(match, friend, poor)

    shown = seen_by(match, friend)
    reveal = shown["turn"]["reveal"]
    assert (shown["phase"], reveal["best"]["site"], shown["effect"]["site"]) == ("reveal", turn.best, poor)
    assert [(line["pick"], line["points"], line["place"]) for line in shown["contenders"]] == [
        (turn.best, [100], 1),
        (poor, [0], 2),
    ]
    assert sorted(filter(None, reveal["heat"])) == sorted(filter(None, map(turn.points, turn.gains)))
    assert reveal["after"]["score"] == pytest.approx(shown["turn"]["town"]["score"] + turn.gains[turn.best])

    pick(match, player, None)
    assert seen_by(match, player)["phase"] == "reveal"
    pick(match, friend, None)
    assert seen_by(match, player)["turn"]["town"]["installed"] == (*turn.installed, turn.best)


def test_before_the_reveal_a_good_pick_looks_just_like_a_poor_one_by_every_route(db):
    def all_that_is_told(choose):
        player, friend = make_player("Ada"), make_player("Ben")
        match = duel(player, friend)
        site = choose(match)
        pick(match, player, site)
        own, other = (seen_by(match, each) | {"deadline": 0} for each in (player, friend))
        for line in (own["you"], other["you"], *own["contenders"], *other["contenders"]):
            line["id"] = 0
        assert site not in json.dumps(other)
        [exported] = json.loads(b"".join(personal_data.write(player.pk)))["matches"]
        assert (exported["points"], exported["total"]) == (None, None)
        town = client_for(player).get(f"/matches/{match.pk}/map.json").json()
        return json.dumps([own, other]).replace(f'"{site}"', "PICK"), town

    assert all_that_is_told(best) == all_that_is_told(worst)


def test_the_bots_picks_are_secret_too(player):
    shown = seen_by(alone(player), player)
    assert [(line["pick"], line["points"]) for line in shown["contenders"]] == [(None, [])] * 4
    assert [bool(line["bot"]) for line in shown["contenders"]] == [False, True, True, True]
    assert shown["turn"]["reveal"] is None


def test_a_second_pick_is_refused_and_the_same_one_is_acknowledged_again(player, friend):
    match = duel(player, friend)
    first = pick(match, player, worst(match))
    assert pick(match, player, best(match)).code == "already_picked"
    assert pick(match, player, worst(match)) == first
    assert seen_by(match, player)["you"]["pick"] == worst(match)


def test_a_pick_after_the_reveal_or_the_deadline_is_late_and_one_ahead_is_early(player, friend):
    match = duel(player, friend)
    assert pick(match, player, best(match), turn=1).code == "not_open"
    assert pick(match, player, best(match), turn=-1).code == "not_open"
    just_in_time, too_late = (match.clock.deadline + timedelta(milliseconds=ms) for ms in (0, 1))
    assert pick(match, player, best(match), at=too_late).code == "too_late"
    assert pick(match, friend, best(match), at=just_in_time)["type"] == "picked"
    let_match_time_pass(match, match.pick_seconds + 1)
    shown = seen_by(match, player)
    assert (shown["phase"], shown["you"]["points"], shown["effect"]) == ("reveal", [0], None)
    assert pick(match, player, best(match), at=timezone.now() - timedelta(seconds=5)).code == "too_late"


def test_an_unknown_or_forbidden_site_is_refused_and_the_turn_stays_open(player):
    match = alone(player)
    for site, cause in {
        "Nowhere": "no site called",
        "R1": "reservoir",
        turn_of(match).installed[0]: "already",
    }.items():
        refusal = pick(match, player, site)
        assert refusal.code == "bad_site" and cause in str(refusal)
    assert pick(match, player, best(match))["type"] == "picked"


def test_asking_to_go_on_is_no_way_to_pass_or_end_a_turn(player):
    match = alone(player)
    play_turns(match, {player: best}, turns=1)
    for turn in (0, 1):
        pick(match, player, None, turn=turn)
    shown = seen_by(match, player)
    assert (shown["phase"], shown["turn"]["number"], shown["you"]["acted"]) == ("picking", 2, False)


def test_a_missed_turn_scores_nothing_and_the_game_goes_on(player):
    match = alone(player)
    let_match_time_pass(match, match.pick_seconds + match.reveal_seconds + 1)
    actions.catch_up(match.pk)
    play_turns(match, {player: best}, turns=4)
    assert seen_by(match, player)["you"]["points"] == [0, 100, 100, 100, 100]
    assert not seen_by(match, player)["you"]["left"]


def test_the_socket_refuses_bad_messages_and_keeps_a_pick_through_a_second_tab(player, friend, open_socket):
    match = duel(player, friend)
    path = f"/ws/matches/{match.pk}/"
    own, other = open_socket(path, player), open_socket(path, friend)
    for turn, site in [
        (True, "J1"),
        ("1", "J1"),
        (1, None),
        (1, ["J1"]),
        (1, ""),
        (1, "J" * 41),
        (1, "\0"),
        (1, "\ud800"),
    ]:
        own.send(type="pick", turn=turn, site=site)
        assert own.receive("error")["code"] == "malformed"
    own.send(type="pick", turn=10**30, site="J1")
    assert own.receive("error")["code"] == "not_open"

    site = worst(match)
    own.send(type="pick", turn=1, site=site)
    assert own.receive("picked", "error") == {"type": "picked", "turn": 1, "site": site}
    tab = open_socket(path, player)
    assert tab.receive("match")["you"]["pick"] == site
    tab.send(type="pick", turn=1, site=best(match))
    assert tab.receive("error")["code"] == "already_picked"
    other.send(type="pick", turn=1, site=best(match))
    for socket in (own, tab, other):
        revealed = socket.receive("match", where=lambda message: message["phase"] == "reveal")
        assert [line["points"] for line in revealed["contenders"]] == [[0], [100]]


def test_a_waiting_duel_gives_no_map_and_takes_no_pick(player):
    stock()
    match = actions.invite_friends(player, "")
    assert client_for(player).get(f"/matches/{match.pk}/map.json").status_code == 404
    assert (seen_by(match, player)["turn"], seen_by(match, player)["title"]) == (None, "")
    assert pick(match, player, "J1", turn=0).code == "not_open"
