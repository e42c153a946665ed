"""The live snapshot: its cost, its messages, and the sockets that carry them."""

import json

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from websockets.exceptions import ConnectionClosed

from game.contests import actions, messages, planning, seating
from game.contests.models import Entrant, Seat
from game.contests.room import load_room
from game.play.models import Run
from game.players.models import Player
from tests.support.contests import let_time_pass, make_contest, plan, play, run_of, seat_players, start_now
from tests.support.game import make_player


def crowded_contest(teacher, size):
    contest = make_contest(teacher, plan(frozen_seconds=60))
    names = [f"Bot {size}-{number}" for number in range(size)]
    players = Player.objects.bulk_create(Player(username=name, nickname=name) for name in names)
    entrants = Entrant.objects.bulk_create(Entrant(contest=contest, name=name) for name in names)
    Seat.objects.bulk_create(
        Seat(contest=contest, player=player, entrant=entrant, name=entrant.name, name_key=entrant.name)
        for player, entrant in zip(players, entrants, strict=True)
    )
    round_ = start_now(contest)
    Run.objects.filter(arena=round_.arena).update(best_score=50, best_count=3, best_at=timezone.now())
    return contest


def test_the_board_costs_the_same_queries_and_bytes_for_ten_players_as_for_a_thousand(teacher):
    def queries(contest):
        with CaptureQueriesContext(connection) as captured:
            load_room(contest.pk)
        return len(captured)

    costs = []
    for size in (10, 1000):
        contest = crowded_contest(teacher, size)
        room = load_room(contest.pk)
        standing = messages.standing(room, room.public.lines[size * 7 // 10 - 1]["id"])
        middle = size * 7 // 10
        assert [line["rank"] for line in standing["board"]["lines"]] == [
            1,
            2,
            3,
            *range(middle - 2, middle + 3),
        ]
        boards = messages.projector(room) | {"contest": None}
        assert len(json.dumps(standing)) < 1000 and len(json.dumps(boards)) < 2000
        running = queries(contest)
        actions.finish(contest)
        costs.append((running, queries(contest)))
    assert costs[0] == costs[1] and max(costs[0]) <= 9


def test_the_console_shows_who_is_idle_or_stuck(contest, seats, best):
    ada, ben, _cleo = seats
    start_now(contest)
    let_time_pass(contest, 130)
    play(ada, best)
    for _ in range(16):
        play(ben, best[:2])
    assert [seat["activity"] for seat in messages.console(load_room(contest.pk))["seats"]] == [
        "goal",
        "stuck",
        "idle",
    ]


def test_sockets_check_who_asks_and_keep_a_freeze(open_socket, teacher, best):
    contest = make_contest(teacher, plan(frozen_seconds=600))
    ada, ben = seat_players(contest, "Ada", "Ben")
    own, console = f"/ws/contests/{contest.pk}/", f"/ws/contests/{contest.pk}/console/"
    for path, asker in (
        (own, None),
        (own, make_player()),
        (console, ada.player),
        ("/ws/projector/guess/", teacher),
    ):
        assert open_socket(path, asker).receive()["code"] == "not_found"
    colleague = make_player(is_teacher=True)
    planning.add_host(contest, colleague.username)
    start_now(contest)
    player, host = open_socket(own, ada.player), open_socket(console, colleague)
    projector = open_socket(f"/ws/projector/{contest.projector_token}/")
    assert player.receive("contest")["you"]["run"] == run_of(ada).pk
    projector.send(type="finish")
    assert projector.receive("error")["code"] == "unknown_type"

    assert "record" not in open_socket(f"/ws/runs/{run_of(ben).pk}/", ben.player).move(add=best)["milestones"]
    seats = host.receive("console", where=lambda it: it["seats"][1]["score"] and it["seats"][0]["connected"])[
        "seats"
    ]
    assert [(seat["connected"], seat["score"]) for seat in seats] == [(True, None), (False, 86)]
    assert open_socket("/ws/hall/poulakis/", ada.player).receive("hall")["top"] == []

    seating.ban_player(contest, ada.pk)
    planning.remove_host(contest, colleague.pk)
    actions.renew_projector_link(contest)
    for socket, code in ((player, "banned"), (projector, "link_renewed")):
        while (message := socket.receive())["type"] != "error":
            assert "Ben" not in json.dumps(message)
        assert message["code"] == code
    assert host.receive("error")["code"] == "not_found"
    with pytest.raises(ConnectionClosed):
        host.receive()
