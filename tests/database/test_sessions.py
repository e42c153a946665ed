from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone

from game.players.models import Player
from tests.support.game import client_for, make_player, shipped_level


def test_a_planted_key_never_becomes_a_players_session(client, db):
    shipped_level("poulakis")
    stored = client.session.session_key
    for planted in (stored, "a-key-that-is-not-stored"):
        client.cookies["sessionid"] = planted
        key = client.get("/play/poulakis/").cookies["sessionid"].value
        assert not Session.objects.filter(session_key=planted).exists()
        assert Session.objects.get(session_key=key).get_decoded()["_auth_user_id"] == str(
            Player.objects.last().pk
        )


def test_an_expired_session_or_a_disabled_account_signs_nobody_in(db):
    expired, disabled = clients = [client_for(make_player()) for _ in range(2)]
    assert [client.get("/account/").status_code for client in clients] == [200, 200]
    Session.objects.filter(pk=expired.session.session_key).update(
        expire_date=timezone.now() - timedelta(seconds=1)
    )
    Player.objects.filter(pk=disabled.session["_auth_user_id"]).update(is_active=False)
    assert [client.get("/account/").status_code for client in clients] == [302, 302]
