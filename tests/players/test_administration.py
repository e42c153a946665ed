import pytest
from django.contrib.admin.models import LogEntry
from django.test import Client
from django.utils import timezone

from game.common.errors import Refusal
from game.players import invitations
from game.players.actions import create_guest
from game.players.models import Invitation, Player
from tests.support.game import client_for
from tests.support.visitors import PASSWORD

pytestmark = pytest.mark.django_db

NEW_ACCOUNT = {"username": "new", "nickname": "New", "password": PASSWORD, "password_again": PASSWORD}


def test_the_hosts_link_works_once(client):
    link = invitations.host_invitation().get_absolute_url()
    assert invitations.host_invitation().get_absolute_url() == link
    assert client.get(link).status_code == 200
    assert "differ" in client.post(link, NEW_ACCOUNT | {"password_again": "x"}).text
    client.post(link, NEW_ACCOUNT)
    assert client.get("/admin/").status_code == 200
    assert Client().post(link, NEW_ACCOUNT | {"username": "second"}).status_code == 404
    assert invitations.host_invitation() is None


def test_the_hosts_link_dies_when_a_host_is_made_another_way(client):
    link = invitations.host_invitation().get_absolute_url()
    Player.objects.create_superuser("host", nickname="Host")
    assert client.get(link).status_code == 404


def test_an_invitation_makes_one_teacher_and_no_administrator(administrator, member):
    page = client_for(administrator).post("/teachers/", {"note": "Hydraulics 2"}, follow=True).text
    invitation = Invitation.objects.get()
    assert invitation.get_absolute_url() in page
    client_for(member).post(invitation.get_absolute_url())
    member.refresh_from_db()
    assert (member.is_teacher, member.is_staff, member.is_superuser) == (True, False, False)
    with pytest.raises(Refusal, match="has been used"):
        invitations.accept_invitation(invitation, administrator)


def test_an_invited_guest_stays_the_same_player():
    guest = create_guest()
    client_for(guest).post(invitations.invite_teacher().get_absolute_url(), NEW_ACCOUNT)
    assert Player.objects.get(is_teacher=True, is_guest=False) == guest


def test_withdrawn_and_expired_links_do_not_work(client, administrator):
    withdrawn, expired = invitations.invite_teacher(), invitations.invite_teacher()
    client_for(administrator).post(f"/teachers/withdraw/{withdrawn.pk}/")
    Invitation.objects.filter(pk=expired.pk).update(expires_at=timezone.now())
    assert [client.get(gone.get_absolute_url()).status_code for gone in (withdrawn, expired)] == [404, 404]
    assert client_for(administrator).post(f"/teachers/withdraw/{10**30}/").status_code == 404


def test_only_administrators_invite(client, teacher):
    invitation = invitations.invite_teacher()
    for asker in (client, client_for(teacher)):
        assert asker.get("/teachers/").status_code == 403
        assert asker.post("/teachers/").status_code == 403
        assert asker.post(f"/teachers/withdraw/{invitation.pk}/").status_code == 403
    assert Invitation.objects.get() == invitation


def test_the_admin_has_no_login_of_its_own(client, administrator):
    response = client.post("/admin/login/", {"username": administrator.username, "password": PASSWORD})
    assert response["Location"] == "/login/?next=/admin/"
    assert client.get("/admin/").status_code == 302


def test_an_administrator_adds_resets_renames_and_deletes(administrator):
    client = client_for(administrator)
    passwords = {"password1": PASSWORD, "password2": PASSWORD}
    client.post("/admin/players/player/add/", {"username": "Pike", "nickname": "Pike", **passwords})
    player = Player.objects.get(username="pike")
    page = f"/admin/players/player/{player.pk}"
    assert client.get(f"{page}/change/").status_code == 200

    client.post(
        f"{page}/password/", dict.fromkeys(passwords, "a brand new one") | {"usable_password": "true"}
    )
    assert Client().post("/login/", {"username": "pike", "password": "a brand new one"}).status_code == 302

    client.post("/admin/players/player/", {"action": "replace_nicknames", "_selected_action": player.pk})
    assert Player.objects.get(username="pike").nickname != "Pike"

    client.post(f"{page}/delete/", {"post": "yes"})
    assert Player.objects.get() == administrator
    assert not LogEntry.objects.exists()
