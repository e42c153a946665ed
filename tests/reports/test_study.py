from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from game.contests import actions, planning, seating
from game.contests.formats.hunt import HuntPlan
from game.contests.formats.placement import PlacementPlan
from game.levels.bundles import load_built_level
from game.play.actions import free_run
from game.reports import boards
from game.reports.figures import CROWD
from tests.reports.helpers import finish, pad, play, running_contest, search, url
from tests.support.classes import assign, enrol, make_class
from tests.support.game import client_for, make_player, shipped_level

EVERY_RULE = [
    "poulakis",
    "c-town-uncertain",
    "c-town-field",
    "c-town-spread",
    "dma-5-flow",
    "net3-contamination",
]


def test_the_figures_count_what_was_played(teacher):
    level = shipped_level("c-town")
    built_level = load_built_level(level.current)
    best = list(built_level.best.sensors)
    too_many = [*best, next(site for site in built_level.free_sites if site not in best)]
    players = [make_player(name) for name in ("Second", "First", "Idle")]
    contest, round_, runs = running_contest(teacher, level, players)
    play(runs[0], [best[:2], best[:10], too_many, best[:9]], round_.starts_at, every=60)
    play(runs[1], [best[:14], best, best[:14], best], round_.starts_at)

    study = boards.round_study(round_, {})

    def score(sensors):
        return pytest.approx(built_level.score(sensors).value, abs=1e-6)

    assert [(each.rank, each.name, each.score, each.attempts) for each in study.entrants] == [
        (1, "First", score(best), 4),
        (2, "Second", score(best[:10]), 4),
        (None, "Idle", None, 0),
    ]
    assert (study.reached_goal, study.reached_optimiser) == (1, 1)
    # The columns of the paper's table 1.
    shares = {"<10": 25, "10": 12.5, "11": 0, "12": 0, "13": 0, "14": 25, "15": 25, ">15": 12.5}
    assert {share.label: share.percent for share in study.shares} == shares
    assert study.by_count[16] == (1, score(too_many))
    course = [(round_.schedule.elapsed(at), value) for at, value in study.attempt_courses()[1]]
    assert course == [(60, score(best[:2])), (120, score(best[:10])), (240, score(best[:9]))]
    assert [value for _, value in study.best_courses()[0]] == [score(best[:14]), score(best)]
    nodes = {node.id: node.district for node in built_level.network.nodes}
    for district in study.districts:
        expected = [sum(nodes[site] == district.name for site in sites) for sites in (best, best[:10])]
        assert (district.leaders, district.average) == (expected, sum(expected) / 2)
    assert sum(district.optimiser for district in study.districts) == 15

    finish(contest)
    settled = boards.round_study(contest.rounds.get(), {})
    assert [(each.rank, each.score) for each in settled.entrants] == [
        (e.rank, e.score) for e in study.entrants
    ]


def test_a_long_run_is_thinned_but_keeps_its_bests(teacher):
    _contest, round_, [run] = running_contest(teacher, shipped_level("poulakis"), [make_player()])
    play(run, search(run.revision, 9, seed=1), round_.starts_at)
    pad(run, 1_000)
    [course] = boards.round_study(round_, {}).attempt_courses()
    assert len(course) < 220
    assert max(score for _, score in course) == run.best_score


@pytest.mark.parametrize("slug", EVERY_RULE)
def test_every_rule_gives_a_report_and_a_replay(teacher, slug):
    level = shipped_level(slug)
    built_level = load_built_level(level.current)
    contest, round_, [run] = running_contest(teacher, level, [make_player()])
    play(run, [built_level.best.sensors[:1], built_level.best.sensors], round_.starts_at)
    client = client_for(teacher)
    page = client.get(url("contest", contest.pk))
    assert page.text.count('class="chart-plot"') == 2
    districts = page.context["sections"][0]["figures"].study.districts
    assert [each.leaders for each in districts] == [[each.best_known] for each in districts]
    assert client.get(url("replay", run.pk)).status_code == 200
    last = client.get(url("replay_frames", run.pk)).json()["frames"][-1]
    assert last["outcomes"] == "".join(map(str, built_level.score(built_level.best.sensors).outcomes))
    assert (last["stars"], last["added"]) == (3, list(built_level.best.sensors[1:]))


def test_a_crowd_takes_no_more_queries_than_two_players(teacher):
    level, client, counts = shipped_level("poulakis"), client_for(teacher), []
    for size in (2, CROWD + 1):
        contest, round_, runs = running_contest(teacher, level, [make_player() for _ in range(size)])
        for seed, run in enumerate(runs[:12]):
            play(run, search(level.current, 4, seed), round_.starts_at)
        client.get(url("contest", contest.pk))
        with CaptureQueriesContext(connection) as queries:
            page = client.get(url("contest", contest.pk))
        counts.append(len(queries))
        assert ("The middle half" in page.text) == (size > CROWD)
    assert counts[0] == counts[1]


def test_a_report_opens_in_every_phase(teacher):
    level, client = shipped_level("poulakis"), client_for(teacher)
    contest = planning.create_contest(teacher, "Cup", [PlacementPlan(level, 60), HuntPlan(60)])
    seating.join(contest, make_player())
    for step, expected in [
        (lambda contest: None, "The report begins with the first round."),
        (actions.start_round, "Nobody has tried a placement here yet."),
        (actions.end_round, "Not finished yet"),
        (
            lambda contest: (actions.reveal_results(contest), actions.start_round(contest)),
            "The hunt is still on.",
        ),
        (actions.finish, "Nobody dug."),
    ]:
        step(contest)
        assert expected in client.get(url("contest", contest.pk)).text
        for table in ("standings", "moves", "research"):
            assert client.get(url("contest_export", contest.pk, table, "xlsx")).status_code == 200


def test_an_assignment_joins_a_students_runs_and_leaves_out_strangers(teacher):
    level, classroom = shipped_level("poulakis"), make_class(teacher)
    best = load_built_level(level.current).best.sensors
    student, idle = enrol(classroom, "Alpha Bot"), enrol(classroom, "Beta Bot")
    assignment = assign(classroom, [level, shipped_level("dma-3")])
    yesterday = timezone.now() - timedelta(days=1)
    play(free_run(student.player, level.current), [best[:1], best], yesterday)
    play(free_run(make_player("Stranger"), level.current), [best], yesterday)
    _contest, round_, [run] = running_contest(teacher, level, [student.player])
    play(run, [best[:2]], round_.starts_at)

    played, unplayed = boards.assignment_studies(assignment)

    assert [(each.real_name, each.rank, each.attempts) for each in played.entrants] == [
        (student.real_name, 1, 3),
        (idle.real_name, None, 0),
    ]
    assert played.best == played.best_courses()[0][-1][1] == level.current.best_known
    assert unplayed.attempts == 0
    page = client_for(teacher).get(url("assignment", assignment.pk)).text
    assert "Alpha Bot" in page and "Stranger" not in page
