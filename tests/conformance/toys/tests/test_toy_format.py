"""A host, the projector and a phone play the toy format between a placement round and its hunt."""

from playwright.sync_api import expect

from game.contests import actions
from game.contests.formats.hunt.joining import own_hunt
from game.levels.bundles import load_built_level
from tests.support.browsers import screenshot
from tests.support.contests import hunt_plan, make_contest, plan, play, seat_players, start_now
from tests.support.game import client_for


def test_the_toy_format_from_its_form_to_the_report(open_page, teacher):
    contest = make_contest(teacher, plan(), hunt_plan())
    seat, other = seat_players(contest, "Bot A", "Bot B")
    host = open_page(contest.get_absolute_url(), player=teacher)
    host.on("dialog", lambda dialog: dialog.accept())
    projector = open_page(f"/projector/{contest.projector_token}/", screen="projector")
    phone = open_page(f"/contests/{contest.pk}/play/", player=seat.player, screen="phone")

    host.get_by_role("link", name="Add a guessing round").click()
    host.get_by_label("Points lost for each pipe").fill("3")
    host.get_by_role("button", name="Save the round").click()
    host.get_by_role("link", name="Change round 2").click()
    expect(host.get_by_label("Points lost for each pipe")).to_have_value("3")
    host.get_by_label("Points lost for each pipe").fill("5")
    host.get_by_role("button", name="Save the round").click()
    expect(host.locator("#rounds li").nth(1)).to_contain_text("5 points a pipe")
    assert [round_.format for round_ in contest.rounds.all()] == ["placement", "toy_guess", "hunt"]

    best = load_built_level(start_now(contest).revision).best.sensors
    play(seat, best)
    actions.end_round(contest)
    pipes = start_now(contest).revision.targets
    phone.get_by_label("Pipes").fill(str(pipes + 2))
    phone.get_by_role("button", name="Guess").click()
    expect(projector.locator("#scene")).to_have_text("Guesses: 1")
    expect(host.locator(".seats")).to_contain_text("has guessed")
    client_for(other.player).post(
        f"/contests/{contest.pk}/play/guess/", {"guess": pipes}, content_type="application/json"
    )
    host.get_by_role("button", name="End the round").click()
    expect(phone.locator(".own-result")).to_have_text("90 for the guess")
    expect(phone.locator("h1")).to_have_text("Rank 2 of 2")
    expect(projector.locator(".wall-name")).to_have_text(["Bot B", "Bot A"])
    screenshot(phone, "toy-format-phone")

    start_now(contest)
    assert own_hunt(seat).sensors == list(best)
    actions.finish(contest)
    teachers = client_for(teacher)
    assert "Round 2: How many pipes?" in teachers.get(f"/reports/contests/{contest.pk}/").content.decode()
    export = b"".join(teachers.get(f"/reports/contests/{contest.pk}/standings.csv")).decode("utf-8-sig")
    assert "Round 2: How many pipes? · Points" in export
    assert [(entrant.name, entrant.points) for entrant in contest.entrants.order_by("rank")] == [
        ("Bot A", 190),
        ("Bot B", 100),
    ]
