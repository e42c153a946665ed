import numpy as np
import pytest
from django.db import transaction
from django.urls import reverse

from game.common.errors import Refusal
from game.contests.extensions import extra_fields, player_links
from game.levels.bundles import load_built_level
from game.players.actions import delete_player, merge_guest
from game.reports.actions import answer_questionnaire, close_questionnaire, open_questionnaire
from game.reports.criteria import MAX_COMMENT_LENGTH
from game.reports.models import Knowledge, Questionnaire, Respondent
from game.reports.opinions import Group, Opinions, opinions
from tests.reports.helpers import csv_rows, finish, grades, play, running_contest, url
from tests.support.game import client_for, make_player, shipped_level


@pytest.fixture
def players(db):
    return [make_player(is_guest=True) for _ in range(12)]


@pytest.fixture
def contest(teacher, players):
    level = shipped_level("poulakis")
    contest, round_, runs = running_contest(teacher, level, players)
    best = load_built_level(level.current).best.sensors
    for number, run in enumerate(runs[:6]):
        play(run, [best if number < 3 else best[:2]], round_.starts_at)
    open_questionnaire(contest)
    with pytest.raises(Refusal, match="no questionnaire for you"):
        answer_questionnaire(contest, players[0], grades(1))
    finish(contest)
    return contest


def test_it_gives_the_papers_table_2_but_only_once_closed(teacher, contest, players):
    clarity, others = [1] * 3 + [2] * 7 + [3] * 2, [1] * 9 + [2] * 3
    for number, player in enumerate(players):
        knowledge = (4 if number < 3 else 1) if number < 7 else None
        given = grades(clarity[number], others[number], others[number], 1)
        answer_questionnaire(contest, player, given, f"<b>Remark {number}", knowledge)
    client = client_for(teacher)
    research = url("contest_export", contest.pk, "research", "csv")
    assert "Remark" not in client.get(url("contest", contest.pk)).text
    assert {row["prior_knowledge"] for row in csv_rows(client.get(research))} == {""}

    page = client.post(url("close_questionnaire", contest.pk), follow=True)

    found = page.context["opinions"]
    assert [(row.minimum, row.maximum, round(row.mean, 2), row.median) for row in found.verdicts] == [
        (1, 3, 1.92, 2),
        (1, 2, 1.25, 1),
        (1, 2, 1.25, 1),
        (1, 1, 1, 1),
    ]
    assert page.text.count("&lt;b&gt;Remark") == 12
    assert (found.consented, found.correlation) == (6, pytest.approx(1))
    assert found.groups[-1].median == pytest.approx(100)
    client_for(players[0]).post(url("withdraw_consent", contest.pk))
    delete_player(players[1])
    assert sorted(row["prior_knowledge"] for row in csv_rows(client.get(research))) == [
        "",
        "1",
        "1",
        "1",
        "4",
    ]
    assert opinions(Questionnaire.objects.get()).verdicts == found.verdicts


def test_the_database_is_the_same_whoever_gave_which_answer_and_when(contest, players):
    answers = [(grades(1, 5), "zebra"), (grades(2, 3, 4), "Apple"), (grades(5), ""), (grades(3), "apple")]

    def stored(order):
        with transaction.atomic():
            for player, answer in zip(players, order, strict=False):
                answer_questionnaire(contest, player, *answer)
            names = [field.name for field in Respondent._meta.fields if not field.primary_key]
            rows = (
                list(Questionnaire.objects.values()),
                list(Respondent.objects.order_by("pk").values(*names)),
            )
            transaction.set_rollback(True)
        return rows

    assert stored(answers) == stored(answers[::-1])


def test_a_tiny_groups_answers_are_erased_unseen_and_it_never_reopens(teacher, contest, players):
    for player in players[:4]:
        answer_questionnaire(contest, player, grades(5), "Remark", knowledge=1)
    close_questionnaire(contest)
    page = client_for(teacher).post(url("open_questionnaire", contest.pk), follow=True)
    assert "erased unseen" in page.text and "Remark" not in page.text
    assert Questionnaire.objects.values_list("grades", "comments").get() == ({}, [])
    assert not Respondent.objects.exclude(knowledge=None)
    with pytest.raises(Refusal, match="closed"):
        answer_questionnaire(contest, players[5], grades(1))


def test_one_answer_a_player_even_after_signing_in(contest, players):
    def is_asked(player):
        return url("questionnaire", contest.pk) in [
            link.url for ask in player_links for link in ask(contest, player)
        ]

    assert is_asked(players[0])
    answer_questionnaire(contest, players[0], grades(1))
    merge_guest(players[0], account := make_player())
    assert not is_asked(account)
    with pytest.raises(Refusal, match="answered"):
        answer_questionnaire(contest, account, grades(1))
    assert "Thank you" in client_for(account).post(url("questionnaire", contest.pk), grades(2)).text
    assert Questionnaire.objects.get().answers == 1


def test_the_form_keeps_what_was_typed_and_stores_knowledge_only_with_consent(contest, players):
    client, path = client_for(players[0]), url("questionnaire", contest.pk)
    for wrong in ({"fun": 6}, {"fun": ""}, {"knowledge": 9}, {"consent": "on"}, {"comment": "Keep me" * 200}):
        response = client.post(path, grades(1) | {"comment": "Keep me"} | wrong)
        assert response.status_code == 400 and "Keep me" in response.text
    longest = "a\r\n" * (MAX_COMMENT_LENGTH // 2)
    assert client.post(path, grades(1) | {"comment": longest, "knowledge": 3}).status_code == 302
    client_for(players[1]).post(path, grades(1) | {"knowledge": 3, "consent": "on"})
    assert list(Respondent.objects.order_by("pk").values_list("knowledge", flat=True)) == [None, 3]


def test_a_host_offers_it_when_making_the_contest(teacher):
    [field] = [field for field in extra_fields if field.name == "questionnaire"]
    assert 'name="questionnaire"' in client_for(teacher).get(reverse("contests:list")).text
    contest, *_ = running_contest(teacher, shipped_level("poulakis"), [])
    for is_wanted in (False, True):
        field.save(contest, is_wanted)
        assert Questionnaire.objects.exists() == is_wanted


def test_the_correlation_is_spearmans():
    results = {1: [40, 70, 70], 2: [55], 3: [70, 90], 4: [60, 100]}
    found = Opinions([], [], [Group(Knowledge(level), each) for level, each in results.items()])
    ranks = [2, 2, 2, 4, 5.5, 5.5, 7.5, 7.5], [1, 5, 5, 2, 5, 7, 3, 8]
    assert found.correlation == pytest.approx(np.corrcoef(ranks)[0, 1])
    assert Opinions([], [], [Group(Knowledge.NONE, [1, 2, 3, 4, 5])]).correlation is None
