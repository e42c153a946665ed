"""The door: codes, names, teams, and being shown out."""

import pytest
from django.test import Client

from game.common.errors import Refusal
from game.contests import actions, codes, seating
from game.contests.codes import invitation_path
from game.contests.room import load_room
from game.play.hall import level_hall
from game.players.actions import delete_player, merge_guest
from game.players.models import Player
from tests.support.contests import make_contest, play, run_of, seat_players, start_now
from tests.support.game import client_for, make_player


def knock(contest, client=None, **fields):
    return (client or Client()).post(invitation_path(contest), fields)


def names_on_board(contest):
    return [line["name"] for line in load_room(contest.pk).public.lines]


def test_a_guest_joins_with_one_form_and_keeps_their_seat(contest, django_assert_max_num_queries):
    client = Client()
    spaced = f" {contest.code[:3]}-{contest.code[3:]} "
    assert client.get("/join/", {"code": spaced}).url == invitation_path(contest)
    with django_assert_max_num_queries(26):
        assert knock(contest, client, name=" Ada\u202e ").url == f"/contests/{contest.pk}/play/"
    actions.lock_entry(contest, locked=True)
    assert knock(contest, client, name="Again").url == f"/contests/{contest.pk}/play/"
    assert "Back to Water day" in client.get("/join/").text
    assert "locked this contest" in knock(contest, name="Ben").text
    assert [(seat.name, seat.player.nickname) for seat in contest.seats.all()] == [("Ada", "Ada")]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("a D a", "called a D a already"),
        ("x" * 25, "at most 24"),
        ("fuck", "friendlier"),
        ("...", "one letter"),
    ],
)
def test_a_bad_name_is_explained_and_leaves_no_guest(contest, seats, name, words):
    assert words in knock(contest, name=name).text
    assert not Player.objects.filter(is_guest=True).exists()


def test_a_host_can_have_names_made_up(teacher):
    contest = make_contest(teacher, generates_names=True, team_size=2)
    knock(contest, name="Typed", team="Typed too")
    seat = contest.seats.get()
    assert len(seat.name.split()) == len(seat.entrant.name.split()) == 3
    with pytest.raises(Refusal, match="No team is called"):
        seating.change_team(contest, seat.pk, "Typed too")


def test_guessing_is_throttled_without_locking_the_room_out(contest, teacher, monkeypatch):
    monkeypatch.setattr(codes.wrong_codes, "per_second", 0)
    other, client = make_contest(teacher), Client()
    assert "six digits" in client.get("/join/", {"code": "12"}).text
    answers = [client.get("/join/000000/").status_code for _ in range(61)]
    assert answers == [404] * 60 + [429]
    assert client.get(f"/join/{contest.code}/").status_code == 429
    assert client.get(f"/join/{contest.code}/wrong-key/").status_code == 404
    assert client.get(invitation_path(contest)).status_code == 200
    assert Client().get(f"/join/{contest.code}/").status_code == 302
    assert client.get(f"/join/{other.code}/").status_code == 429
    assert client.get(f"/join/{other.code}/", REMOTE_ADDR="192.0.2.7").status_code == 302


def test_renaming_removing_and_banning_are_three_things(contest, best):
    client = Client()
    knock(contest, client, name="Rude")
    seat, round_ = contest.seats.get(), start_now(contest)
    play(seat, best)
    seating.rename_player(contest, seat.pk, "Polite")
    assert (
        names_on_board(contest)
        == [row["name"] for row in level_hall(round_.revision).rows.values()]
        == ["Polite"]
    )

    seating.remove_player(contest, seat.pk)
    assert names_on_board(contest) == []
    assert play(seat, []).code == "barred"
    assert client.get(f"/runs/{run_of(seat).pk}/map.json").status_code == 404
    knock(contest, client, name="Sorry")
    assert (names_on_board(contest), run_of(seat).sensors) == (["Sorry"], best)

    seating.ban_player(contest, seat.pk)
    assert "banned you" in knock(contest, client, name="Again").text
    account = make_player()
    merge_guest(seat.player, account)
    assert "banned you" in knock(contest, client_for(account), name="Again").text
    seating.remove_player(contest, seat.pk)
    assert knock(contest, client_for(account), name="Again").status_code == 302


def test_a_guest_who_signs_in_keeps_the_seat_that_played(contest, best):
    account, guest = make_player(), make_player(is_guest=True)
    seating.join(contest, account, "Idle")
    seat = seating.join(contest, guest, "Busy")
    start_now(contest)
    play(seat, best)
    merge_guest(guest, account)
    assert contest.seats.get(player=account).name == "Busy"
    assert (names_on_board(contest), run_of(seat).player) == (["Busy"], account)


def test_teams_form_by_name_or_by_chance_and_share_one_map(teacher, best):
    contest = make_contest(teacher, team_size=2)
    [ada], [ben, cleo, dan] = (
        seat_players(contest, "Ada", team="Otters"),
        seat_players(contest, "Ben", "Cleo", "Dan"),
    )
    assert ada.entrant != ben.entrant == cleo.entrant != dan.entrant
    seating.change_team(contest, dan.pk, "OTTERS")
    dan.refresh_from_db()
    assert contest.entrants.count() == 2
    assert "Otters is full" in knock(contest, name="Eve", team="otters").text
    with pytest.raises(Refusal, match="called otters already"):
        seating.rename_team(contest, ben.entrant_id, "otters")

    round_ = start_now(contest)
    with pytest.raises(Refusal, match="before the first round"):
        seating.change_team(contest, ben.pk, "Spies")
    assert run_of(ada) == run_of(dan) != run_of(ben)
    assert client_for(ben.player).get(f"/runs/{run_of(ada).pk}/moves/").status_code == 404
    play(ada, best)
    delete_player(ada.player)
    assert (names_on_board(contest), run_of(dan).sensors) == (["Otters"], best)
    assert level_hall(round_.revision).rows == {}
