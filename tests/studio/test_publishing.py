from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from game.classes.models import Classroom, Membership
from game.contests.models import Contest, Entrant, Entry, Round
from game.kiosk.models import Kiosk
from game.levels.actions import add_variant
from game.levels.bundles import load_built_level
from game.levels.models import BundleChunk, Level, Revision
from game.play.actions import free_run
from game.play.hall import level_hall
from game.play.models import Run
from game.players.actions import delete_player
from game.studio import urls
from game.studio.models import NetworkFile
from game.studio.playtests import playtest_run
from game.studio.worker import tidy_up
from tests.support.game import client_for, make_player, place
from tests.support.networks import grid
from tests.support.studio import JSON, Editor, send_file


def test_only_the_owner_reaches_a_draft(built):
    built.publish("everybody")
    paths = [built.url + str(route.pattern).replace("<int:number>", "1") for route in urls.level_patterns]
    strangers = [Client(), *(client_for(make_player(**role)) for role in ({}, {"is_teacher": True}))]
    strangers.append(client_for(make_player(is_superuser=True, is_staff=True)))
    for client in strangers:
        for path in paths:
            for response in (client.get(path), client.post(path)):
                to_login = response.get("Location", "").startswith("/login/")
                assert response.status_code in (403, 404, 405) or to_login, path
        assert built.slug not in client.get("/studio/").text
    assert send_file(make_player(), grid(3)).status_code == 403
    assert built.slug in built.client.get("/studio/").text
    for path in ("", "map.json", "thumbnail.svg", "revisions/1/export/"):
        assert "private" in built.get(path)["Cache-Control"]


def test_the_network_reaches_only_its_audience(built, teacher, player):
    student = make_player()
    classroom = Classroom.objects.create(teacher=teacher, name="Hydraulics")
    Membership.objects.create(classroom=classroom, player=student)
    clients = {"owner": built.client, "student": client_for(student), "player": client_for(player)}
    clients["visitor"] = Client()
    paths = [f"/levels/{built.slug}/map.json", f"/levels/{built.slug}/thumbnail.svg", f"/hall/{built.slug}/"]

    def admitted():
        answers = {name: {client.get(path).status_code for path in paths} for name, client in clients.items()}
        assert all(codes in ({200}, {404}) for codes in answers.values())
        return {name for name, codes in answers.items() if codes == {200}}

    assert admitted() == set()
    built.publish("everybody")
    assert admitted() == set(clients)
    run = free_run(player, built.draft.level.current)
    seen = clients["player"].get(f"/runs/{run.pk}/map.json")
    built.publish("classes", [classroom.pk])
    assert admitted() == {"owner", "student"}
    again = clients["player"].get(f"/runs/{run.pk}/map.json", headers={"If-None-Match": seen["ETag"]})
    assert again.status_code == 404
    built.publish("me")
    assert admitted() == {"owner"}

    foreign = Classroom.objects.create(teacher=make_player(is_teacher=True), name="Theirs")
    assert built.publish("classes", [foreign.pk]).status_code == 404
    assert built.publish("classes").json()["code"] == "no_class"
    assert built.publish(["all"]).status_code == 400
    assert built.publish(revision=10**30).status_code == 404
    assert admitted() == {"owner"}


def test_editing_makes_a_revision_and_keeps_the_old_results(built, teacher, player):
    built.publish("everybody")
    first = built.draft.level.current
    best = load_built_level(first).best
    place(free_run(player, first), best.sensors)

    built.build(goal=1)
    second = built.draft.latest.revision
    trial = playtest_run(teacher, second)
    place(trial, best.sensors)
    assert (trial.best_score, level_hall(second).rows) == (first.best_known, {})
    assert client_for(player).get(f"/runs/{trial.pk}/map.json").status_code == 404
    assert built.draft.level.current == first

    revisions = built.publish("everybody").json()["revisions"]
    assert [(r["number"], r["is_current"], r["players"]) for r in revisions] == [(2, True, 0), (1, False, 1)]
    assert player.nickname in built.get("revisions/1/results/").text
    built.publish("everybody", revision=1)
    assert list(level_hall(built.draft.level.current).rows) == [player.pk]


def test_deleting_keeps_only_what_a_contest_needs(built, player):
    built.publish("everybody")
    first = built.draft.level.current
    place(free_run(player, first), load_built_level(first).best.sensors)
    contest = Contest.objects.create(title="Final")
    played = Round.objects.create(
        contest=contest, number=1, revision=add_variant(first, load_built_level(first)), seconds=60
    )
    run = Run.objects.create(revision=played.revision, player=player, arena=played.arena)
    entrant = Entrant.objects.create(contest=contest, name="Winner")
    Entry.objects.create(round=played, entrant=entrant, run=run, rank=1, score=50)
    built.build(goal=1)
    built.publish("everybody")
    Kiosk.objects.create(host=first.level.owner, name="Foyer", level=first.level)
    page = built.get("delete/").text
    assert "1 kiosk is deleted" in page
    assert "1 player loses" in page
    assert "1 contest round keeps" in page

    built.client.post(f"{built.url}delete/")
    tidy_up()
    assert list(Entry.objects.values_list("rank", "score", "run")) == [(1, 50, run.pk)]
    assert list(Run.objects.all()) == [run]
    assert list(BundleChunk.objects.values_list("digest", flat=True)) == [first.digest]
    assert (NetworkFile.objects.count(), Kiosk.objects.count()) == (0, 0)
    assert built.client.get(f"/levels/{built.slug}/map.json").status_code == 404

    contest.delete()
    tidy_up()
    assert (Level.objects.count(), Revision.objects.count(), BundleChunk.objects.count()) == (0, 0, 0)


def test_a_deleted_teacher_leaves_only_public_levels(built, teacher):
    private = Editor(teacher, built.get("revisions/1/export/").content, "copy.ssplevel")
    private.publish("me")
    private.build(goal=1)
    built.publish("everybody")
    delete_player(teacher)
    assert list(Level.objects.values_list("slug", "owner")) == [(built.slug, None)]
    assert (NetworkFile.objects.count(), BundleChunk.objects.count()) == (0, 1)
    assert Client().get(f"/levels/{built.slug}/map.json", headers=JSON).status_code == 200


def test_the_list_takes_no_query_for_each_level(built, teacher):
    def count_queries():
        with CaptureQueriesContext(connection) as queries:
            assert built.client.get("/studio/").status_code == 200
        return len(queries)

    built.publish("me")
    with_one = count_queries()
    other = Editor(teacher, grid(3))
    other.build(max_sensors=2)
    other.publish("me")
    assert count_queries() == with_one
