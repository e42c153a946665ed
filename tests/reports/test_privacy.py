"""Across all apps: the download of a player's data, deleting a player, and the purge."""

import json
from datetime import timedelta

import pytest
from django.apps import apps
from django.db import models
from django.utils import timezone

from game.achievements.models import Award
from game.classes.cards import new_card
from game.contests.queries import final_standings
from game.hunt.actions import dig, join_hunt, reveal_leak, spring_leak, start_hunt
from game.levels.bundles import load_built_level
from game.play.actions import free_run
from game.players.actions import delete_player, purge_idle_guests
from game.players.models import Player
from game.reports import personal_data
from game.reports.actions import answer_questionnaire, open_questionnaire
from game.reports.personal_data import SECTIONS
from tests.reports.helpers import csv_rows, finish, grades, play, running_contest, url
from tests.support.classes import enrol, make_class
from tests.support.game import client_for, make_player


@pytest.fixture
def busy(teacher, level, best):
    """A player who has left a trace in every app, and came first in a contest of three."""
    player = make_player("Quokka", email="quokka@example.org", password="a secret")
    student = enrol(make_class(teacher), "Quokka Realname", player)
    new_card(student).save()
    run = free_run(player, level.current)
    play(run, [best[:1], best[:2], best], timezone.now() - timedelta(hours=1))
    start_hunt(run)
    Award.objects.get_or_create(player=player, kind="first-goal")
    contest, round_, runs = running_contest(
        teacher, level, [player, make_player("Second"), make_player("Third")]
    )
    for each, sensors in zip(runs, (best, best[:2], best[:2]), strict=True):
        play(each, [sensors], round_.starts_at)
    finish(contest)
    open_questionnaire(contest)
    answer_questionnaire(contest, player, grades(2), "A remark", knowledge=3)
    return player


def links_to(target):
    """(model, field) for every foreign key and many-to-many field to this model, hidden ones too."""
    return [
        (model, field)
        for model in apps.get_models()
        for field in (*model._meta.fields, *model._meta.many_to_many)
        if field.related_model is target
    ]


def test_the_download_covers_every_link_to_a_player():
    """If this fails, add a Section to game/reports/personal_data.py and a line to docs/privacy.md."""
    covered = {(section.model, owner) for section in SECTIONS for owner in section.owners}
    assert {(model._meta.label, field.name) for model, field in links_to(Player)} - covered == set()
    listed = {section.model for section in SECTIONS}
    own_links = (field for field in Player._meta.get_fields() if field.concrete and field.is_relation)
    assert {field.related_model._meta.label for field in own_links} - listed == set()
    # What is deleted along with a player is theirs too, however many steps away.
    theirs, waiting = set(), [Player]
    while waiting:
        for model, field in links_to(waiting.pop()):
            if field.remote_field.on_delete is models.CASCADE and model._meta.label not in theirs:
                theirs.add(model._meta.label)
                waiting.append(model)
    assert theirs - listed == set()


def test_the_download_holds_the_players_data_and_no_keys_or_other_people(busy, teacher, monkeypatch):
    monkeypatch.setattr(personal_data, "BATCH", 2)
    response = client_for(busy).get(url("my_data"))
    data = response.json()
    assert response["Content-Disposition"].startswith("attachment")
    assert data["account"][0]["email"] == "quokka@example.org"
    assert [move["number"] for move in data["moves"]] == [1, 2, 3, 1]
    assert [run["revision__level__slug"] for run in data["runs"]] == ["poulakis"] * 2
    assert data["classes"][0]["real_name"] == "Quokka Realname"
    assert (data["contest_results"][0]["rank"], data["questionnaires"][0]["knowledge"]) == (1, 3)
    assert all(data[name] for name in ("hunts", "achievements", "round_results", "sign_in_card"))
    for secret in (busy.password, busy.card.seed, busy.card.digest, '"secret"', "Second", "A remark"):
        assert secret not in response.text
    taught = client_for(teacher).get(url("my_data"))
    assert taught.json()["classes_taught"] and taught.json()["contests_hosted"]
    assert "Quokka" not in taught.text and teacher.hosted_contests.get().projector_token not in taught.text


def test_the_download_keeps_a_finales_answer_until_the_reveal(busy, level):
    leak = spring_leak(level.current)
    hunt = join_hunt(leak, free_run(busy, level.current))
    dig(hunt, busy, [load_built_level(level.current).rule.targets[0]])

    def hunts():
        data = client_for(busy).get(url("my_data")).json()
        return [row for row in data["hunts"] + data["hunts_before_the_reveal"] if row["id"] == hunt.pk]

    [before] = hunts()
    assert before["dug"] and not {"result", "points"} & set(before)
    reveal_leak(leak)
    [after] = hunts()
    assert after["result"]


def test_deleting_a_player_leaves_no_trace_and_moves_no_rank(busy, teacher):
    contest, client = teacher.hosted_contests.get(), client_for(teacher)
    before = list(final_standings(contest).values_list("pk", "rank", "points"))

    def everything():
        return json.dumps(
            [list(model._base_manager.values()) for model in apps.get_models()], default=str
        ).lower()

    assert "quokka" in everything()
    delete_player(busy)

    assert "quokka" not in everything() and f'"{busy.username}"' not in everything()
    assert [section.name for section in SECTIONS if section.rows(busy.pk).exists()] == []
    assert list(final_standings(contest).values_list("pk", "rank", "points")) == before
    standings = csv_rows(client.get(url("contest_export", contest.pk, "standings", "csv")))
    ranks = [("1", "Deleted player"), ("2", "Second"), ("3", "Third")]
    assert [(row["Rank"], row["Nickname"]) for row in standings] == ranks
    study = client.get(url("contest", contest.pk)).context["sections"][0]["figures"].study
    assert [(str(each.rank), each.name) for each in study.entrants] == ranks
    assert study.best == study.revision.best_known


def test_deleting_a_teacher_takes_real_names_along_and_leaves_students_their_results(busy, teacher):
    delete_player(teacher)
    client = client_for(busy)
    assert "Realname" not in client.get(url("my_data")).text
    page = client.get(url("progress"))
    assert page.context["progress"].stars == 3


def test_deleting_a_teammate_keeps_the_teams_map(teacher, level, best):
    leaver, stayer = make_player("Quokka"), make_player()
    contest, round_, [run, _same] = running_contest(teacher, level, [leaver, stayer], team_size=2)
    play(run, [best], round_.starts_at, player=leaver)
    finish(contest)
    delete_player(leaver)
    [move] = csv_rows(client_for(teacher).get(url("contest_export", contest.pk, "moves", "csv")))
    assert move["Nickname"] == "Deleted player"
    assert "Rank 1 of 1" in client_for(stayer).get(url("progress")).text


def test_the_purge_respects_classes_and_contests(teacher, level, best):
    long_ago = timezone.now() - timedelta(days=200)
    guests = {
        name: make_player(name, is_guest=True, last_seen=long_ago)
        for name in ("Idle", "Student", "Finished", "Playing", "Abandoned")
    }
    enrol(make_class(teacher), player=guests["Student"])
    over, round_, runs = running_contest(teacher, level, [guests["Finished"], make_player("Second")])
    for run, sensors in zip(runs, (best, best[:2]), strict=True):
        play(run, [sensors], round_.starts_at)
    finish(over)
    running_contest(teacher, level, [guests["Playing"]])
    abandoned, *_ = running_contest(teacher, level, [guests["Abandoned"]])
    abandoned.rounds.update(starts_at=long_ago, ends_at=long_ago)

    assert purge_idle_guests(90) == 3

    assert set(Player.objects.filter(is_guest=True).values_list("nickname", flat=True)) == {
        "Student",
        "Playing",
    }
    assert [(each.rank, each.name) for each in final_standings(over)] == [(1, ""), (2, "Second")]
