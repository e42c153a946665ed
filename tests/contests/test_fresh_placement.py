"""A placement round on a fresh town, where the evaluations are the only way to learn a score."""

import pytest

from game.contests import actions, planning
from game.contests.formats.placement import FreshPlacementPlan
from game.contests.room import load_room
from game.levels.bundles import load_built_level
from game.play.hall import listed_runs
from tests.support.contests import let_time_pass, make_contest, play, run_of, seat_players, start_now
from tests.support.game import client_for, make_player, shipped_level
from tests.support.matches import stock


@pytest.fixture
def contest(teacher):
    stock()
    return make_contest(teacher, FreshPlacementPlan(1, 300, evaluations=2))


@pytest.fixture
def town(contest):
    return load_built_level(contest.rounds.get().revision)


def test_the_form_offers_it_with_five_evaluations_and_refuses_what_would_give_it_away(teacher):
    stock(), shipped_level("poulakis")
    contest, client = planning.create_contest(teacher, "Day", []), client_for(teacher)
    address, fields = f"/contests/{contest.pk}/plan/new/", {"level": "town:1", "minutes": 5}
    page = client.get(address).text
    assert 'value="poulakis" selected data-exposure="public"' in page and "can look this level up" in page
    for extra in ({"has_hints": "on"}, {"blocked_percent": 10}, {"rivals": "de"}):
        assert "played without this" in client.post(address, fields | extra).text
    client.post(address, fields)
    round_ = contest.rounds.get()
    assert (round_.evaluations, round_.hint_prices, round_.revision.level.tier) == (5, None, 1)

    address = f"/contests/{contest.pk}/plan/{round_.pk}/"
    assert 'value="town:1" selected' in client.get(address).text
    client.post(address, fields | {"level": "poulakis"})
    assert (contest.rounds.get().options, contest.rounds.get().evaluations) == ({}, None)


def test_nothing_but_an_evaluation_tells_anything(contest, seats, town, teacher):
    start_now(contest)
    seat, level = seats[0], contest.rounds.get().revision.level
    play(seat, town.best.sensors[:2], submit=True)
    run, client = run_of(seat), client_for(seat.player)
    questions = [f"explanation/?target={town.rule.targets[0]}", f"explanation/?sensor={run.sensors[0]}"]
    assert [client.get(f"/runs/{run.pk}/{each}").status_code for each in (*questions, "groups/")] == [403] * 3
    hint = {"step": 4, "sensors": run.sensors, "price": 100}
    assert client.post(f"/runs/{run.pk}/hints/", hint, content_type="application/json").status_code == 403
    assert client.post(f"/runs/{run.pk}/hunts/", {}, content_type="application/json").status_code == 403
    assert client.get(f"/runs/{run.pk}/rivals/").json()["rivals"] == []
    for asker in (seat.player, teacher, make_player(is_superuser=True)):
        for path in ("/play/{}/", "/hall/{}/", "/levels/{}/map.json", "/studio/levels/{}/"):
            assert client_for(asker).get(path.format(level.slug)).status_code in (403, 404)

    play(seat, town.best.sensors[:3], submit=True)
    assert play(seat, town.best.sensors, submit=True).code == "no_evaluations"
    assert not listed_runs().exists()

    let_time_pass(contest, 400)
    load_room(contest.pk)
    assert [client.get(f"/runs/{run.pk}/{each}").status_code for each in questions] == [200] * 2


def test_a_second_browser_brings_no_second_set_of_evaluations(contest):
    actions.start_round(contest)
    [in_time] = seat_players(contest, "Ada")
    let_time_pass(contest, 10)
    [late] = seat_players(contest, "Ada again")
    assert [seat.entrant.entries.count() for seat in (in_time, late)] == [1, 0]


def test_the_total_runs_from_random_to_best_and_the_report_opens(contest, seats, town, teacher):
    start_now(contest)
    play(seats[0], town.best.sensors, submit=True)
    middling = play(seats[1], town.best.sensors[:3], submit=True)["score"]
    poor = next(
        pair for site in town.free_sites[1:] if 0 < town.score(pair := ["J1", site]).value < town.random_score
    )
    play(seats[2], poor, submit=True)
    actions.finish(contest)
    share = 100 * (middling - town.random_score) / (town.best.score - town.random_score)
    assert [line["score"] for line in load_room(contest.pk).totals.lines] == pytest.approx(
        [100, share, 0], abs=0.01
    )
    assert 0 < share < 100
    assert "own search" in client_for(teacher).get(f"/reports/contests/{contest.pk}/").text
