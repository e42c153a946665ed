from datetime import timedelta

from game.levels.bundles import load_built_level
from game.play.actions import free_run
from game.play.hall import level_hall, overall_hall
from game.play.hall_scopes import THIS_WEEK, week_start
from tests.support.classes import enrol, make_class
from tests.support.game import client_for, make_player, place, shipped_level, solved_run


def test_this_week_has_what_each_player_has_placed_since_monday(db):
    revision, sunday = shipped_level("poulakis").current, week_start() - timedelta(seconds=1)
    best = list(load_built_level(revision).best.sensors)
    gone, back, new = (free_run(make_player(name), revision) for name in ("Gone", "Back", "New"))
    place(gone, best, at=sunday), place(back, best, at=sunday)
    too_many = load_built_level(revision).free_sites[:8]
    for sensors in (best[:2], too_many, best[:1]):
        place(back, sensors)
    place(new, best)

    def rows(hall):
        return [(row["name"], row["stars"]) for row in hall.rows.values()]

    assert rows(level_hall(revision)) == [("Gone", 3), ("Back", 3), ("New", 3)]
    assert rows(level_hall(revision, THIS_WEEK)) == rows(overall_hall(THIS_WEEK)) == [("New", 3), ("Back", 0)]
    assert level_hall(revision, THIS_WEEK).rows[back.player_id]["score"] == 52
    assert (week_start().weekday(), week_start().hour) == (0, 0)


def test_a_class_hall_is_for_its_students_and_their_teacher(teacher, player, open_socket):
    classroom, student = make_class(teacher), make_player("Student")
    enrol(classroom, "Real Name", student)
    solved_run(student), solved_run(player)
    query = f"?class={classroom.pk}"
    assert open_socket("/ws/hall/dma-5/", student).receive("hall")["players"] == 2
    for path in ("/hall/dma-5/", "/hall/"):
        for asker in (student, teacher):
            assert f'href="{path}{query}"' in client_for(asker).get(path).text
            assert [row["name"] for row in open_socket(f"/ws{path}{query}", asker).receive()["top"]] == [
                "Student"
            ]
        assert "My class" not in client_for(player).get(path).text
        assert client_for(player).get(path + query).status_code == 404
        for stranger in (player, None):
            assert open_socket(f"/ws{path}{query}", stranger).receive()["code"] == "not_found"
