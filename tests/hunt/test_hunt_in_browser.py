from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from game.hunt import actions
from game.hunt.models import Hunt
from game.levels.bundles import load_built_level
from tests.support.browsers import assert_accessible, screenshot
from tests.support.game import make_player, shipped_level, solved_run
from tests.support.playing import tap, use_tool, wait_saved


def choose_from_list(page, places):
    """By keyboard alone, as with a screen reader."""
    page.get_by_role("button", name="List of places").press("Enter")
    for name in places:
        page.locator(".hunt").get_by_role("searchbox").fill(name)
        page.locator(".hunt .element-list button").first.press("Enter")


def test_a_newcomer_on_a_phone_goes_from_the_first_page_to_a_found_leak(open_page):
    built_level = load_built_level(shipped_level("poulakis").current)
    page = open_page("/", screen="phone")
    screenshot(page, "first-page")
    page.get_by_role("link", name="Play now").tap()
    guide, offer = page.locator(".guide"), page.locator(".hunt-offer")
    for heading in ("Spring a leak", "still 0.0%"):
        expect(guide).to_contain_text(heading)
        expect(offer).to_be_hidden()
        tap(page, built_level.rule.targets[20], "target")
        guide.get_by_role("button", name="Next").tap()
        guide.get_by_role("button", name="Do it for me").tap()
    expect(guide).to_contain_text("neighbours read alike")
    screenshot(page, "tutorial-huddle")
    guide.get_by_role("button", name="Do it for me").tap()
    expect(guide).to_contain_text("Spread beats sensitivity")
    screenshot(page, "tutorial-end")
    guide.get_by_role("button", name="Play").tap()
    screenshot(page, "offer")
    offer.tap()
    expect(page.get_by_role("heading", name="A pipe has burst!")).to_be_focused()
    screenshot(page, "hunt-start")

    [leak] = Hunt.objects.get().leak.hidden.places
    tap(page, built_level.rule.targets[0 if leak != built_level.rule.targets[0] else -1], "target")
    screenshot(page, "hunt-marked")
    page.get_by_role("button", name="Test (8 left)").tap()
    expect(page.locator(".hunt-guide")).to_contain_text("Match:")
    screenshot(page, "hunt-test")
    assert_accessible(page)

    choose_from_list(page, [leak])
    page.get_by_role("button", name="Test (").press("Enter")
    expect(page.locator(".hunt .game-panel > [role=status]")).to_contain_text("A perfect match! Match: 100%.")
    page.get_by_role("button", name="Dig here").press("Enter")
    expect(page.get_by_role("heading", name="A direct hit!")).to_be_focused()
    expect(page.locator(".hunt-stats")).to_contain_text("192 bathtubs")
    expect(page.locator(".toast.achievement")).to_contain_text("Achievement: Perfect hunt")
    screenshot(page, "hunt-hit")
    assert_accessible(page)

    page.get_by_role("button", name="Back to my sensors").tap()
    expect(offer).to_be_focused()
    screenshot(page, "hunt-back")
    with page.expect_response("**/achievements/collect/") as collected:
        page.reload()
    assert collected.value.json()["new"] == []


def test_three_leaks_and_a_faulty_meter_and_then_a_contaminant(open_page):
    player = make_player()
    run = solved_run(player, "dma-5-flow")
    page = open_page("/play/dma-5-flow/", player=player, color_scheme="dark")
    expect(page.locator(".toast.achievement")).to_contain_text("Achievement: All my own work")
    use_tool(page, "Hunt")
    page.get_by_label("One meter is faulty").check()
    page.get_by_role("button", name="3 leaks").click()
    expect(page.get_by_role("heading", name="3 junctions are leaking!")).to_be_visible()
    leaks = Hunt.objects.get().leak.hidden.places
    wrong = next(place for place in load_built_level(run.revision).rule.targets if place not in leaks)
    choose_from_list(page, [*leaks[:2], wrong])
    page.keyboard.press("Enter")
    expect(page.locator(".hunt-guide")).to_contain_text("Match:")
    screenshot(page, "hunt-flow")
    page.get_by_role("button", name="Dig here").click()
    expect(page.get_by_role("row", name="You 2 / 3")).to_be_visible()
    expect(page.locator(".hunt-methods")).to_contain_text("Subspace voting")
    expect(page.locator(".hunt-result")).to_contain_text("was the faulty one")
    screenshot(page, "hunt-flow-result")
    assert_accessible(page)

    solved_run(player, "net3-contamination")
    page.goto("/play/net3-contamination/")
    wait_saved(page)
    use_tool(page, "Hunt")
    expect(page.locator(".hunt-chart")).to_contain_text("+0:00 h")
    page.locator(".hunt .map").focus()
    for key in ("ArrowRight", "Enter"):
        page.keyboard.press(key)
    page.get_by_role("button", name="Test (").click()
    expect(page.locator(".hunt-guide")).to_contain_text("Match:")
    screenshot(page, "hunt-quality")
    page.get_by_role("button", name="Dig here").click()
    expect(page.locator(".hunt-result")).to_contain_text("before the first alarm")


def test_a_shared_leak_is_withheld_until_the_reveal(open_page):
    player = make_player()
    run = solved_run(player, "c-town")
    leak = actions.spring_leak(run.revision, closes_at=timezone.now() + timedelta(minutes=5))
    hunt = actions.join_hunt(leak, run)
    page = open_page("/play/c-town/", player=player, screen="phone")
    wait_saved(page)
    page.evaluate(
        """async (hunt) => {
          const root = document.createElement("main");
          document.querySelector("main").replaceWith(root);
          await (await import("/static/js/hunt/hunt.js")).mountHunt(root, { hunt });
        }""",
        hunt.pk,
    )
    expect(page.get_by_role("timer")).to_contain_text("4:")
    screenshot(page, "finale-start")
    targets = load_built_level(run.revision).rule.targets
    choose_from_list(page, [next(pipe for pipe in targets if pipe not in leak.hidden.places)])
    page.get_by_role("button", name="Dig here").click()
    expect(page.get_by_role("heading", name="Your crew is digging")).to_be_visible()
    actions.reveal_leak(leak)
    expect(page.locator(".hunt-result")).to_contain_text(f"Pipe {leak.hidden.places[0]} lost")
    screenshot(page, "finale-result")
