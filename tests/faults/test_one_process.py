"""Faults on the laptop set-up."""

import socket
from datetime import timedelta

import psutil
import pytest
from django.conf import settings
from django.utils import timezone
from playwright.sync_api import expect
from websockets.client import ClientProtocol
from websockets.uri import parse_uri

from game.common.errors import Refusal
from game.contests.actions import announce, start_round
from game.contests.codes import invitation_path
from game.contests.models import Entrant, Seat
from game.contests.room import load_room
from game.contests.seating import remove_player
from game.contests.sockets import BOARDS_A_SECOND, PlayerSocket
from game.players.models import Player
from tests.support.contests import make_contest, play, run_of, seat_players, start_now
from tests.support.game import session_cookie
from tests.support.playing import shown_sensors, tap, tap_sites, wait_saved
from tests.support.servers import Server, wait_until
from tests.support.visitors import best_sensors

HALL = 4_000


def test_a_killed_server_keeps_the_deadline_and_every_best_and_browsers_return(
    open_page, open_socket, teacher
):
    contest = make_contest(teacher)
    [ben] = seat_players(contest, "Ben")
    start_now(contest)
    sensors = best_sensors("poulakis")
    with Server(settings.DATA_DIR) as server:

        def connect(path):
            return open_socket(path, ben.player, url=server.url)

        projector = open_page(f"/projector/{contest.projector_token}/", screen="projector", url=server.url)
        ada = open_page(invitation_path(contest), screen="phone", url=server.url)
        ada.get_by_label("Your nickname").fill("Ada")
        ada.get_by_role("button", name="Join").click()
        expect(ada.locator("#contest")).to_have_attribute("data-screen", "running")
        tap_sites(ada, sensors[:2])
        ada.evaluate("window.neverReloaded = true")
        clock = connect(f"/ws/contests/{contest.pk}/").receive("contest")["round"]
        before = connect(f"/ws/runs/{run_of(ben).pk}/")
        acknowledged = before.move(add=sensors[1:])
        server.kill()

        for page in (ada, projector):
            expect(page.locator(".offline-banner")).to_be_visible()
        tap(ada, sensors[2])
        expect(ada.locator(".game")).to_have_attribute("data-saved", "false")
        server.start()

        assert connect(f"/ws/contests/{contest.pk}/").receive("contest")["round"] == clock
        after = connect(f"/ws/runs/{run_of(ben).pk}/")
        assert after.receive("state")["best"] == acknowledged["best"]
        after.client = before.client  # its answer may have been lost, so the move comes again
        assert after.move(add=sensors[1:])["version"] == run_of(ben).moves.count() == 1

        wait_saved(ada)
        expect(projector.locator(".wall-board .wall-name")).to_have_text(["Ada", "Ben"])
        for page in (ada, projector):
            expect(page.locator(".offline-banner")).to_be_hidden()
        run = run_of(contest.seats.get(name="Ada"))
        assert run.best_sensors == shown_sensors(ada) == sensors
        assert (run.moves.count(), ada.evaluate("window.neverReloaded")) == (3, True)
    assert "Traceback" not in server.log()


def test_a_client_that_stops_reading_holds_nobody_up_and_is_let_go(server, open_socket, teacher):
    contest = make_contest(teacher)
    [ada] = seat_players(contest, "Ada")
    start_now(contest)
    fill_hall(contest)  # so that each of the console's messages is large
    moves = open_socket(f"/ws/runs/{run_of(ada).pk}/", ada.player)
    console = open_socket(f"/ws/contests/{contest.pk}/console/", teacher)
    with socket.socket() as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        stalled.connect(("127.0.0.1", server.port))
        protocol = ClientProtocol(
            parse_uri(f"ws://127.0.0.1:{server.port}/ws/contests/{contest.pk}/console/")
        )
        request = protocol.connect()
        request.headers["Cookie"] = f"sessionid={session_cookie(teacher)}"
        stalled.sendall(request.serialize())

        def is_held():
            held = psutil.Process(server.process.pid).net_connections()
            return any(connection.raddr == stalled.getsockname() for connection in held)

        wait_until(is_held)
        # The kernel takes a few megabytes first. Unanswered pings would end it only after several times as many.
        for number in range(1, 21):
            announce(contest, f"News {number}")  # or so large a room's console would hear less often
            assert moves.move(add=best_sensors("poulakis")[:1])["version"] == number
            while (seats := console.receive("console")["seats"])[0]["moves"] != number:
                pass
            assert len(seats) == HALL + 1
            if not is_held():
                break
        assert number > 2 and not is_held()


def test_a_large_room_hears_of_others_less_often_and_of_its_own_score_at_once(teacher):
    contest = make_contest(teacher)
    seats = ada, ben = seat_players(contest, "Ada", "Ben")
    start_now(contest)
    fill_hall(contest)
    sockets = [PlayerSocket() for _seat in seats]
    for each, seat in zip(sockets, seats, strict=True):
        each.player_id, each.language = seat.player_id, "en"
    start = timezone.now()

    def told(seconds):
        room = load_room(contest.pk)
        room.now = start + timedelta(seconds=seconds)
        return [bool(each.describe(room)) for each in sockets]

    assert told(0) == [True, True]
    play(ada, best_sensors("poulakis"))
    assert told(1) == [True, False]
    assert told(HALL / BOARDS_A_SECOND + 0.5) == [False, True]
    announce(contest, "Five minutes left")
    assert told(HALL / BOARDS_A_SECOND + 0.6) == [True, True]
    remove_player(contest, ben.pk)
    with pytest.raises(Refusal, match="removed you"):
        told(HALL / BOARDS_A_SECOND + 0.7)


def test_a_large_room_gets_a_longer_countdown_to_load_its_maps(teacher):
    contest = make_contest(teacher)
    fill_hall(contest, 400)
    before = timezone.now()
    round_ = start_round(contest)
    assert before <= round_.starts_at - timedelta(seconds=10) <= timezone.now()
    assert round_.schedule.seconds == round_.seconds


def fill_hall(contest, count=HALL):
    names = [f"A bot named number {number}" for number in range(count)]
    players = Player.objects.bulk_create(Player(username=name, nickname=name) for name in names)
    entrants = Entrant.objects.bulk_create(Entrant(contest=contest, name=name) for name in names)
    Seat.objects.bulk_create(
        Seat(contest=contest, player=player, entrant=entrant, name=name, name_key=name)
        for name, player, entrant in zip(names, players, entrants, strict=True)
    )
