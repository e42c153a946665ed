"""Best Spot as a contest's round."""

import json

import pytest

from game.common.errors import Refusal
from game.contests import actions, messages, planning, seating
from game.contests.formats import format_of
from game.contests.formats.best_spot import BestSpotPlan
from game.contests.models import Contest
from game.contests.room import load_room
from game.matches.models import Match, PlayerRating
from game.players.actions import create_guest, merge_guest
from game.towns.stock import in_stock
from tests.support.contests import let_time_pass, make_contest, seat_players, start_now
from tests.support.game import client_for
from tests.support.matches import best, give_rating, pick, seen_by, stock, worst


def room_of(teacher, *names, team="", warm_up=False, **options):
    stock()
    contest = make_contest(teacher, BestSpotPlan(1, 20, 10, warm_up), **options)
    seats = seat_players(contest, *names, team=team)
    start_now(contest)
    return contest, Match.objects.latest("pk"), [seat.player for seat in seats]


def play(contest, match, choices, turns=5):
    for _turn in range(turns):
        for player, site in [(player, choose(match)) for player, choose in choices.items()]:
            assert pick(match, player, site)["type"] == "picked"
        let_time_pass(contest, 10.5)
        load_room(contest.pk)


def board(contest):
    return [(line["name"], line["score"]) for line in load_room(contest.pk).live.lines]


def test_the_default_preset_is_ten_minutes_of_it(teacher):
    for tier in (1, 2, 3):
        stock(tier=tier)
    client = client_for(teacher)
    client.post("/contests/", {"preset": client.get("/contests/").context["form"]["preset"].value()})
    rounds = Contest.objects.get().rounds.all()
    assert [(each.format, each.revision.level.tier) for each in rounds] == [
        ("best_spot", tier) for tier in (1, 2, 3)
    ]
    assert sum(each.seconds for each in rounds) == 600


def test_the_form_takes_one_town_and_keeps_it_through_a_change(teacher):
    stock(2)
    contest, client = planning.create_contest(teacher, "Day", []), client_for(teacher)
    fields = {"tier": 1, "pick_seconds": 20, "reveal_seconds": 10}
    assert (
        "errorlist"
        in client.post(f"/contests/{contest.pk}/plan/new/?best_spot", fields | {"pick_seconds": 1}).text
    )
    client.post(f"/contests/{contest.pk}/plan/new/?best_spot", fields)
    before = contest.rounds.get()
    client.post(f"/contests/{contest.pk}/plan/{before.pk}/", fields | {"pick_seconds": 40})
    after = contest.rounds.get()
    assert (before.seconds, after.seconds, after.revision, in_stock().count()) == (
        150,
        250,
        before.revision,
        1,
    )


def test_a_round_ends_with_its_last_reveal_and_rates_its_players(teacher):
    contest, match, (ada, ben) = room_of(teacher, "Ada", "Ben")
    play(contest, match, {ben: worst, ada: best})
    room = load_room(contest.pk)
    assert (room.phase, board(contest)) == ("results", [("Ada", 500), ("Ben", 0)])
    assert [line["score"] for line in room.totals.lines] == [100, 0]
    assert ada.rating.value > 800 > ben.rating.value
    entry = room.round.entries.get(rank=1)
    assert format_of(room.round).export_values(entry)[:4] == [1, 500, entry.details["picks"][0], 100]
    client = client_for(teacher)
    assert "100 · 100 · 100" in client.get(f"/reports/contests/{contest.pk}/").text
    turns = client.get(f"/projector/{contest.projector_token}/rounds/1/debrief/").json()["details"]["turns"]
    assert [sum(turn["reveal"]["crowd"].values()) for turn in turns] == [2] * 5
    planning.delete_contest(contest)
    assert ada.contenders.get().new_rating == ada.rating.value


def test_no_screen_or_report_knows_a_picks_worth_before_the_reveal(teacher):
    contest, match, (ada, ben) = room_of(teacher, "Ada", "Ben")
    site, poor = best(match), worst(match)
    pick(match, ada, site)
    room = load_room(contest.pk)
    wall = messages.projector(room)
    assert (wall["details"]["picked"], wall["details"]["turn"]["reveal"], wall["board"]) == (1, None, [])
    assert [(seat["activity"], seat["score"]) for seat in messages.console(room)["seats"]] == [
        ("picked", None),
        (None, None),
    ]
    assert f'"{site}"' not in json.dumps([wall, seen_by(match, ben)])
    client = client_for(teacher)
    assert "Nobody has a result yet" in client.get(f"/reports/contests/{contest.pk}/").text
    assert client.get(f"/projector/{contest.projector_token}/rounds/1/debrief/").status_code == 409

    pick(match, ben, poor)
    assert messages.projector(load_room(contest.pk))["details"]["turn"]["reveal"]["crowd"] == {
        site: 1,
        poor: 1,
    }


def test_among_equal_points_the_quicker_leads(teacher):
    contest, match, (ada, ben) = room_of(teacher, "Ada", "Ben")
    site = best(match)
    pick(match, ben, site)
    let_time_pass(contest, 3)
    pick(match, ada, site)
    assert board(contest) == [("Ben", 100), ("Ada", 100)]


def test_a_team_makes_one_pick_and_is_not_rated(teacher):
    contest, match, (ada, ben) = room_of(teacher, "Ada", "Ben", team="Otters", team_size=2)
    [cleo] = [seat.player for seat in seat_players(contest, "Cleo", team="Herons")]
    pick(match, ada, best(match))
    assert pick(match, ben, worst(match)).code == "already_picked"
    assert seen_by(match, ben)["you"]["pick"] == best(match)
    play(contest, match, {ben: best, cleo: worst})
    assert board(contest) == [("Otters", 500), ("Herons", 0)]
    assert not PlayerRating.objects.exists()


def test_a_pause_and_extra_time_lengthen_the_turn(teacher):
    contest, match, (ada, _ben) = room_of(teacher, "Ada", "Ben")
    let_time_pass(contest, 15)
    actions.pause(contest)
    assert pick(match, ada, best(match)).code == "closed"
    let_time_pass(contest, 600)
    assert (seen_by(match, ada)["phase"], seen_by(match, ada)["deadline"]) == ("picking", None)
    actions.resume(contest)
    actions.add_time(contest, 60)
    let_time_pass(contest, 55)
    assert pick(match, ada, best(match))["turn"] == 1
    let_time_pass(contest, 11)
    assert board(contest) == [("Ada", 100)]
    actions.add_time(contest, 300)
    assert seen_by(match, ada)["phase"] == "reveal"


@pytest.mark.parametrize("turns", [1, 4])
def test_a_round_that_is_cut_short_counts_its_picks_but_rates_nobody(teacher, turns):
    contest, match, (ada, ben) = room_of(teacher, "Ada", "Ben")
    play(contest, match, {ada: best, ben: best}, turns=turns)
    pick(match, ada, best(match))
    actions.end_round(contest)
    assert board(contest) == [("Ada", 100 * turns + 100), ("Ben", 100 * turns)]
    assert pick(match, ben, best(match)).code == "too_late"
    assert not PlayerRating.objects.exists()


def test_a_latecomer_plays_on_unrated_and_a_banned_player_is_not_waited_for(teacher):
    contest, match, (ada, ben) = room_of(teacher, "Ada", "Ben")
    play(contest, match, {ada: best, ben: best}, turns=1)
    [cleo] = seat_players(contest, "Cleo")
    seating.ban_player(contest, ben.seats.get().pk)
    with pytest.raises(Refusal, match="banned"):
        pick(match, ben, best(match))
    play(contest, match, {ada: best, cleo.player: best}, turns=4)
    assert board(contest) == [("Ada", 500), ("Cleo", 400)]
    assert [row.player for row in PlayerRating.objects.all()] == [ada]


@pytest.mark.parametrize("guest_came_first", [False, True])
@pytest.mark.parametrize("turns", [1, 5])
def test_a_guest_who_logs_in_to_an_account_that_sits_here_too_keeps_the_picks(
    teacher, player, guest_came_first, turns
):
    stock(2)
    contest, guest = make_contest(teacher, BestSpotPlan(1, 20, 10), BestSpotPlan(1, 20, 10)), create_guest()
    for each, name in [(player, "Idle"), (guest, "Busy")][:: -1 if guest_came_first else 1]:
        seating.join(contest, each, name)
    start_now(contest)
    match = Match.objects.get()
    for turn in range(turns):
        pick(match, guest, best(match))
        let_time_pass(contest, 30.5 if turn == 0 else 30)
        load_room(contest.pk)
    merge_guest(guest, player)
    play(contest, match, {player: best}, turns=5 - turns)
    assert board(contest) == [("Busy", 500)]
    assert player.seats.get().name == "Busy"


def test_a_removed_account_can_come_back_after_playing_as_a_guest(teacher, player):
    stock()
    contest, guest = make_contest(teacher, BestSpotPlan(1, 20, 10)), create_guest()
    seating.remove_player(contest, seating.join(contest, player, "Ada").pk)
    seating.join(contest, guest, "Guest")
    start_now(contest)
    merge_guest(guest, player)
    seating.join(contest, player, "Ada")
    play(contest, Match.objects.get(), {player: best}, turns=1)
    assert board(contest) == [("Ada", 100)]


def test_a_latecomer_enters_with_their_rating(teacher, player):
    contest, match, _players = room_of(teacher, "Ada")
    give_rating(player, 1_400)
    seating.join(contest, player, "Ben")
    assert seen_by(match, player)["you"]["rating"] == {"value": 1_400, "provisional": False}


def test_a_round_that_nobody_watched_is_settled_from_its_clock(teacher):
    contest, match, (ada, _ben) = room_of(teacher, "Ada", "Ben", warm_up=True)
    pick(match, ada, best(match))
    let_time_pass(contest, 3_600)
    actions.finish(contest)
    assert contest.rounds.get().entries.get(rank=1).details["points"] == [100, 0, 0, 0, 0]
    assert not PlayerRating.objects.exists()


def test_nobody_can_pick_in_the_countdown_or_leave_or_skip_a_reveal(teacher):
    stock()
    contest = make_contest(teacher, BestSpotPlan(1))
    [seat] = seat_players(contest, "Ada")
    actions.start_round(contest)
    match = Match.objects.get()
    assert pick(match, seat.player, best(match)).code == "not_open"
    let_time_pass(contest, 6)
    pick(match, seat.player, best(match)), pick(match, seat.player, None)
    assert seen_by(match, seat.player)["phase"] == "reveal"
    assert client_for(seat.player).post(f"/matches/{match.pk}/leave/").status_code == 404
    planning.delete_contest(contest)
    assert not Match.objects.exists()
