from datetime import timedelta

import pytest
from django.db.models import Q
from django.test import Client
from django.utils import timezone

from game.common.errors import Refusal
from game.levels.access import current_revision
from game.play.actions import free_run
from game.play.models import Run
from game.players import actions, passwords
from game.players.models import Player
from game.players.signals import guest_merged
from tests.support.game import client_for, make_player, place, shipped_level
from tests.support.visitors import PASSWORD, best_sensors

pytestmark = pytest.mark.django_db

NEW_ACCOUNT = {"username": "Otter", "nickname": "Otter", "password": PASSWORD, "password_again": PASSWORD}


def log_in(client, player, password=PASSWORD, **fields):
    return client.post("/login/", {"username": player.username, "password": password, **fields})


def who(client):
    return Player.objects.filter(pk=client.session.get("_auth_user_id")).first()


@pytest.fixture
def guest():
    """With a result on Poulakis."""
    guest = actions.create_guest()
    place(free_run(guest, current_revision(shipped_level("poulakis"))), best_sensors("poulakis"))
    return guest


def test_a_thousand_guests_join_from_one_address_and_a_flood_is_refused():
    guests = [actions.create_guest(address="one") for _ in range(1_000)]
    assert not any(guest.has_usable_password() for guest in guests)
    while actions.guest_throttle.take("one"):
        pass
    with pytest.raises(Refusal, match="Too many new players"):
        for _ in range(100):
            actions.create_guest(address="one")
    assert actions.create_guest(address="another")


def test_registering_keeps_progress_and_works_on_another_device(guest):
    phone, laptop = client_for(guest), Client()
    assert phone.post("/register/", NEW_ACCOUNT).status_code == 302
    laptop.post("/login/", {"username": " OTTER ", "password": PASSWORD})
    assert who(phone) == who(laptop) == Run.objects.get().player == guest
    assert not who(laptop).is_guest
    assert phone.get("/account/").status_code == 200


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"username": "TAKEN"}, "has this username already"),
        ({"username": "a b"}, "valid username"),
        ({"username": "a\0"}, "Null characters"),
        ({"username": "ﬃ" * 100}, "at most 150"),
        ({"nickname": "Arschloch"}, "friendlier"),
        ({"password": "password", "password_again": "password"}, "too common"),
        ({"password_again": "something else"}, "differ"),
    ],
)
def test_a_bad_registration_says_why(client, change, complaint):
    Player.objects.create_user("taken")
    assert complaint in client.post("/register/", NEW_ACCOUNT | change).text
    assert Player.objects.count() == 1


def test_a_guest_who_logs_in_brings_their_progress(guest, member):
    heard = []

    def listen(guest, into, **_):
        heard.append((Player.objects.get(pk=guest.pk), into))

    guest_merged.connect(listen)
    log_in(client_for(guest), member)
    guest_merged.disconnect(listen)
    assert heard == [(guest, member)]
    assert not Player.objects.filter(pk=guest.pk).exists()
    assert Run.objects.get(player=member).best_sensors == best_sensors("poulakis")


def test_somebody_elses_guest_is_left_alone(guest, member):
    client = client_for(guest)
    log_in(client, member, leave_progress="on")
    assert who(client) == member
    assert Run.objects.get().player == guest


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("/hall/?a=1", "/hall/?a=1"),
        ("//example.org", "/"),
        ("/\\example.org", "/"),
        ("https://example.org", "/"),
        ("javascript:alert(1)", "/"),
        ("/\nSet-Cookie: a", "/"),
        ("players:logout", "/"),
    ],
)
def test_login_goes_on_only_within_the_site(client, member, target, expected):
    assert log_in(client, member, next=target)["Location"] == expected


def test_a_classroom_of_typists_gets_in_from_one_address():
    for player in [make_player(password=PASSWORD) for _ in range(40)]:
        client = Client()
        assert [log_in(client, player, typed).status_code for typed in ("a", "b", PASSWORD)] == [
            200,
            200,
            302,
        ]


def test_guessing_is_throttled_but_locks_nobody_out_of_their_own_browser(member):
    own_browser, guesser = Client(), Client()
    log_in(own_browser, member)
    own_browser.post("/logout/")
    assert who(own_browser) is None
    assert [log_in(guesser, member, "guess").status_code for _ in range(11)] == [200] * 10 + [429]
    assert log_in(guesser, member).status_code == 429
    assert log_in(own_browser, member).status_code == 302
    assert log_in(Client(REMOTE_ADDR="127.0.0.2"), member).status_code == 302


def test_guessing_from_many_addresses_is_throttled_too(member):
    while passwords.guesses_at_one_account.take(member.username):
        pass
    assert log_in(Client(REMOTE_ADDR="127.0.0.2"), member).status_code == 429


def test_a_switched_off_account_cannot_log_in(client):
    assert "is wrong" in log_in(client, make_player(password=PASSWORD, is_active=False)).text


def test_changing_the_password_logs_other_devices_out(member):
    here, there = client_for(member), client_for(member)
    fields = {"password": "another long one", "password_again": "another long one"}
    assert "not your password" in here.post("/account/password/", fields | {"current_password": "x"}).text
    here.post("/account/password/", fields | {"current_password": PASSWORD})
    assert (here.get("/account/").status_code, there.get("/account/").status_code) == (200, 302)
    assert log_in(Client(), member, "another long one").status_code == 302


def test_renaming_keeps_markup_as_text(guest):
    page = client_for(guest).post("/account/", {"nickname": "<i>Eel</i>"}, follow=True).text
    assert "&lt;i&gt;Eel" in page
    assert "<i>Eel" not in page


def test_deleting_needs_the_password_and_takes_the_results(guest, member):
    client = client_for(member)
    assert "not your password" in client.post("/account/delete/", {"current_password": "x"}).text
    client.post("/account/delete/", {"current_password": PASSWORD})
    client_for(guest).post("/account/delete/")
    assert not Player.objects.exists()
    assert not Run.objects.exists()


def test_the_only_administrator_stays(administrator):
    response = client_for(administrator).post("/account/delete/", {"current_password": PASSWORD})
    assert response.status_code == 409


def test_only_guests_who_stay_away_are_purged(guest, member, monkeypatch):
    returning, spared = actions.create_guest(), actions.create_guest()
    monkeypatch.setattr(actions, "spared_from_purge", [Q(pk=spared.pk)])
    Player.objects.update(last_seen=timezone.now() - timedelta(days=100))
    client_for(returning).get("/account/")
    assert actions.purge_idle_guests(100) == 0
    assert actions.purge_idle_guests(90) == 1
    assert set(Player.objects.all()) == {member, returning, spared}
