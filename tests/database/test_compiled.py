from concurrent.futures import ThreadPoolExecutor

from django.db import connection
from django.forms import model_to_dict
from django.utils import timezone

from game.database import compiled
from game.database.compiled import CompiledQuery, write_rows
from game.play.actions import free_run
from game.play.models import Move, Run
from tests.support.game import make_player, shipped_level


def some_runs(count):
    revision = shipped_level("poulakis").current
    return [free_run(make_player(f"Bot {number}"), revision) for number in range(count)]


def test_a_prepared_query_gives_what_django_gives_and_is_written_once_a_shape(transactional_db):
    def build(ids, nickname):
        builds.append(ids)
        return (
            Run.objects.filter(pk__in=ids, is_listed=True)
            .exclude(player__nickname=nickname)
            .select_related("player")
        )

    def described(runs):
        return sorted((run.pk, run.created_at, run.sensors, run.player.nickname) for run in runs)

    def ask(arguments):
        try:
            return described(query(*arguments))
        finally:
            connection.close()

    builds, query = [], CompiledQuery(build)
    a, b, c = (run.pk for run in some_runs(3))
    cases = [([a, b], "Bot 0"), ([b, c], "'; --%s"), ({a, b, c}, "Bot 1"), ([], "")]
    answers = [described(query(*case)) for case in cases]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(ask, cases * 10)) == answers * 10
    assert ([len(answer) for answer in answers], len(builds)) == ([1, 2, 2, 0], 2)
    assert answers == [described(build(*case)) for case in cases]


def test_first_finds_nothing_for_an_id_that_no_row_can_have(db):
    [run] = some_runs(1)
    by_id = CompiledQuery(lambda pk: Run.objects.filter(pk=pk))
    assert [by_id.first(pk) for pk in (run.pk, run.pk + 1, 2**63 - 1, 2**63, 10**40)] == [run, *[None] * 4]


def test_rows_are_written_whole_and_only_named_fields_are_updated(db, monkeypatch):
    monkeypatch.setattr(compiled, "MAX_PARAMETERS", 50)
    runs = some_runs(7)
    fields = {"number": 1, "at": timezone.now(), "sensors": ["J%s", "é"], "sensor_count": 2, "counts": True}
    moves = [Move(run=run, **fields) for run in runs]
    write_rows(moves)
    stored = Move.objects.order_by("run")
    assert [model_to_dict(move, exclude=["id"]) for move in stored] == [
        model_to_dict(move, exclude=["id"]) for move in moves
    ]
    for run in runs:
        run.version, run.penalty = run.pk, 5
    write_rows(runs, update=["version"])
    assert list(Run.objects.order_by("pk").values_list("version", "penalty")) == [(run.pk, 0) for run in runs]
