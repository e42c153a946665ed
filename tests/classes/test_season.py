import pytest

from game.classes import actions
from game.classes.season import season
from game.common.errors import Refusal
from game.contests import actions as contests
from game.contests import seating
from game.contests.formats.placement import PlacementPlan
from game.contests.planning import create_contest
from game.levels.bundles import load_built_level
from tests.support.classes import enrol, make_class
from tests.support.game import client_for, make_player, place


@pytest.fixture
def play(classroom, teacher, level):
    """A contest of the class in which each player places so many of the best sensors."""

    def play_(counts, *, finish=True, team=""):
        contest = create_contest(teacher, "Cup", [PlacementPlan(level, 60)], team_size=2 if team else 1)
        actions.add_to_season(classroom, contest)
        seats = [seating.join(contest, player, player.nickname, team) for player in counts]
        round_ = contests.start_round(contest)
        round_.schedule = round_.schedule.plan(round_.starts_at - 2 * contests.COUNTDOWN, 60)
        round_.save()
        for seat in seats:
            sensors = load_built_level(level.current).best.sensors[: counts[seat.player]]
            place(round_.entries.get(entrant=seat.entrant).run, sensors, player=seat.player)
        if finish:
            contests.finish(contest)
        return contest

    return play_


def test_the_season_adds_up_finished_contests_for_the_class_only(classroom, play, desk):
    a, b, c, _absent = (enrol(classroom, f"Real {name}").player for name in "ABCD")
    first = play({a: None, b: 2, make_player("Visitor"): None})
    play({b: None, c: None}, team="Pair")
    play({c: None}, finish=False)

    table = season(classroom)
    partial = first.seats.get(player=b).entrant.points
    assert 0 < partial < 100 and len(table.contests) == 2
    rows = {each.student.player: (each.rank, each.points) for each in table.standings}
    full = pytest.approx(100, abs=0.01)
    assert rows == {b: (1, pytest.approx(100 + partial, abs=0.01)), a: (2, full), c: (2, full)}

    path = f"/classes/{classroom.pk}/season/"
    for page in (client_for(a).get(f"{path}?names").text, desk.get(path).text):
        assert b.nickname in page and "Real " not in page and "Visitor" not in page
    assert "Real B" in desk.get(f"{path}?names").text

    desk.post(f"{path}remove/", {"contest": first.pk})
    assert len(season(classroom).standings) == 2
    desk.post(f"{path}add/", {"contest": first.pk})
    assert len(season(classroom).standings) == 3
    with pytest.raises(Refusal):
        actions.add_to_season(make_class(classroom.teacher), first)


def test_students_are_shown_the_contests_that_they_can_join(classroom, play):
    inside, outside = (enrol(classroom).player for _ in range(2))
    contest = play({inside: 1}, finish=False)

    def invited():
        return ["Join the contest" in client_for(each).get("/classes/").text for each in (inside, outside)]

    assert invited() == [True, True]
    contests.lock_entry(contest, locked=True)
    assert invited() == [True, False]
    contests.finish(contest)
    assert invited() == [False, False]
