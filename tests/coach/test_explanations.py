from datetime import timedelta

import pytest
from django.utils import timezone

from game.levels.bundles import load_built_level
from game.play.actions import free_run
from tests.support.game import place, shipped_level

HUDDLE = ["J-31", "J-30", "J-25"]


def test_every_explanation_agrees_with_the_map(run, built_level, ask):
    outcomes = place(run, HUDDLE)["outcomes"]
    replies = {pipe: ask(run, "explanation", target=pipe) for pipe in built_level.rule.targets}
    assert "".join(str(reply["outcome"]) for reply in replies.values()) == outcomes
    for pipe, reply in replies.items():
        assert bool(reply["lookalikes"]) == (reply["outcome"] == 1)
        assert all(pipe in replies[other]["lookalikes"] for other in reply["lookalikes"])
        assert (len(reply["effect"]), max(reply["effect"])) == (len(built_level.rule.sites), "9")
    assert (replies["P-50"]["sensors"], replies["P-50"]["readings"][0]) == (HUDDLE, 0.26)


def test_a_sensor_is_worth_what_removing_it_costs(run, ask):
    before = place(run, HUDDLE)["score"]
    loss = ask(run, "explanation", sensor="J-25")
    assert place(run, HUDDLE[:2])["score"] == pytest.approx(before - loss["points"])
    assert len(loss["weakened"]) == loss["points"] / 2  # each of 50 pipes is worth two points


def test_limited_evaluations_leave_no_free_oracle(round_, revision, player, ask):
    run = round_.enter(revision, player, evaluations=3)
    place(run, HUDDLE, submit=True)
    scored = ask(run, "explanation", target="P-20")
    place(run, ["J-13", "J-26", "J-31"])
    assert ask(run, "explanation", target="P-20") == scored
    assert ask(run, "explanation", sensor="J-13")["code"] == "no_sensor"
    loss = ask(run, "explanation", sensor="J-25")
    assert (loss["points"], loss["weakened"]) == (None, [])
    assert ask(run, "hints", {"step": 1, "sensors": run.sensors, "price": 0})["code"] == "moved"


def test_a_round_can_be_studied_afterwards_but_not_beforehand(round_, revision, player, ask):
    run = round_.enter(revision, player, opens_at=timezone.now() + timedelta(minutes=1))
    assert ask(run, "explanation", target="P-20")["code"] == "closed"
    round_.fields = {"is_open": False}
    assert ask(run, "explanation", target="P-20")["outcome"] == 0


def test_flow_groups_are_the_junctions_that_read_alike(player, ask):
    run = free_run(player, shipped_level("dma-5-flow").current)
    state = place(run, load_built_level(run.revision).best.sensors)
    groups = ask(run, "groups")["groups"]
    assert len(groups[0]) == state["parts"]["largest_group"]
    assert sum(map(len, groups)) == state["outcomes"].count("1")
    assert ask(run, "explanation", target=groups[0][0])["lookalikes"] == groups[0][1:]


def test_bad_questions_name_their_cause(run, player, ask):
    assert ask(run, "explanation", target="J-31")["message"] == "Nothing can happen at J-31 in this level."
    assert ask(run, "explanation")["code"] == "malformed"
    assert ask(run, "groups")["code"] == "no_groups"
    net3 = free_run(player, shipped_level("net3-contamination").current)
    assert ask(net3, "explanation", target="35", start="noon")["code"] == "malformed"
    assert ask(net3, "explanation", target="35", start=24)["message"] == "No contamination starts at hour 24."
    assert ask(net3, "explanation", target="35", start=7)["details"]["start"] == 7
