import re

import pytest
from playwright.sync_api import expect
from websockets.exceptions import ConnectionClosed

from game.players.invitations import host_invitation
from game.players.models import Player
from tests.support.browsers import assert_accessible, screenshot
from tests.support.visitors import PASSWORD


def look(page, name):
    assert_accessible(page)
    screenshot(page, name, full_page=True)


def register(page, username):
    page.get_by_label("Username").fill(username)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    page.get_by_role("button", name="Create my account").click()


def test_the_host_invites_a_teacher_who_later_leaves(open_page, open_socket):
    host = open_page(host_invitation().get_absolute_url())
    look(host, "invitation")
    register(host, "host")
    host.get_by_role("link", name="Invite teachers").click()
    host.get_by_label("Who is it for?").fill("Hydraulics 2")
    host.get_by_role("button", name="Make an invitation link").click()
    link = host.get_by_text(re.compile("/invitation/")).inner_text()
    look(host, "teachers")
    host.get_by_role("link", name="Manage").click()  # the admin, under the content security policy
    expect(host.get_by_label("Nickname")).to_be_visible()

    phone = open_page(link, screen="phone", color_scheme="dark")
    register(phone, "teacher")
    expect(phone.get_by_text("Teacher", exact=True)).to_be_visible()
    look(phone, "account")
    phone.get_by_role("button", name="Log out").click()
    phone.wait_for_url("/")
    phone.goto("/nowhere/")
    look(phone, "404")
    phone.goto("/account/")
    look(phone, "login")
    phone.get_by_label("Username").fill("Teacher")
    phone.get_by_label("Password").fill(PASSWORD)
    phone.get_by_role("button", name="Log in").click()
    phone.get_by_role("link", name="Delete my account").click()
    phone.get_by_label("Current password").fill(PASSWORD)
    look(phone, "delete")

    socket = open_socket("/ws/hall/", Player.objects.get(username="teacher"))
    socket.receive("hall")
    phone.get_by_role("button", name="Delete everything").click()
    expect(phone.get_by_text("Your account and your data are deleted.")).to_be_visible()
    with pytest.raises(ConnectionClosed):
        socket.receive("nothing more")
