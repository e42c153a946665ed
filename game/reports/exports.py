"""Which tables a class, an assignment and a contest give. The `write_` functions may run in a child process."""

from collections.abc import Iterator

from django.db.models import Count, QuerySet, Sum
from django.utils.translation import gettext as _

from game.classes.gradebook import assignment_results, gradebook
from game.classes.models import Assignment, Classroom, Membership
from game.contests.models import Contest
from game.play.models import Move, Run
from game.players.models import Player
from game.reports import personal_data
from game.reports.boards import assignment_runs, own_students
from game.reports.downloads import Export
from game.reports.move_tables import Source, named_moves, research_moves
from game.reports.result_tables import gradebook_table, standings_table
from game.spreadsheets.tables import Table, table_chunks

ROWS_A_QUERY = 20  # a query for one run takes about as long as writing this many rows


def table_names() -> dict[str, str]:
    return {
        "gradebook": _("Gradebook"),
        "standings": _("Standings"),
        "moves": _("Moves"),
        "research": _("Research"),
    }


def of_class(classroom: Classroom, file_type: str) -> Export:
    rows = classroom.memberships.count() * (10 + 2 * classroom.assignments.count())
    return Export(
        f"{classroom.name} {_('Gradebook')}", file_type, rows, write_class, (classroom.pk, file_type)
    )


def of_assignment(assignment: Assignment, table: str, file_type: str) -> Export:
    if table == "gradebook":
        rows = assignment.classroom.memberships.count() * (1 + assignment.levels.count())
    else:
        rows = _size(assignment_runs(assignment))
    name = f"{assignment.title} {table_names()[table]}"
    return Export(name, file_type, rows, write_assignment, (assignment.pk, table, file_type))


def of_contest(contest: Contest, teacher: Player, table: str, file_type: str) -> Export:
    if table == "standings":
        rows = contest.entrants.count() * (1 + contest.rounds.count())
    else:
        rows = _size(_contest_runs(contest))
    name = f"{contest.title} {table_names()[table]}"
    return Export(name, file_type, rows, write_contest, (contest.pk, teacher.pk, table, file_type))


def of_player(player: Player) -> Export:
    rows = Move.objects.filter(player=player).count()
    return Export(
        f"Serious Sensor Placement {player.nickname}", "json", rows, personal_data.write, (player.pk,)
    )


def write_class(class_id: int, file_type: str) -> Iterator[bytes]:
    classroom = Classroom.objects.get(pk=class_id)
    return table_chunks(gradebook_table(gradebook(classroom), classroom.zone), file_type)


def write_assignment(assignment_id: int, table: str, file_type: str) -> Iterator[bytes]:
    assignment = Assignment.objects.select_related("classroom__teacher").get(pk=assignment_id)
    classroom = assignment.classroom
    if table == "gradebook":
        return table_chunks(gradebook_table(assignment_results(assignment), classroom.zone), file_type)
    members: QuerySet[Membership] = classroom.memberships.select_related("player")
    students = {student.player_id: student for student in members}
    source = Source(classroom.teacher, assignment_runs(assignment), students, classroom.zone)
    return table_chunks(_moves(source, table), file_type)


def write_contest(contest_id: int, teacher_id: int, table: str, file_type: str) -> Iterator[bytes]:
    contest, teacher = Contest.objects.get(pk=contest_id), Player.objects.get(pk=teacher_id)
    if table == "standings":
        return table_chunks(standings_table(contest, teacher), file_type)
    source = Source(teacher, _contest_runs(contest), own_students(teacher), contest=contest)
    return table_chunks(_moves(source, table), file_type)


def _moves(source: Source, table: str) -> Table:
    return research_moves(source) if table == "research" else named_moves(source)


def _contest_runs(contest: Contest) -> QuerySet[Run]:
    return Run.objects.filter(entry__round__contest=contest, version__gt=0)


def _size(runs: QuerySet[Run]) -> int:
    size = runs.aggregate(moves=Sum("version", default=0), runs=Count("pk"))
    return int(size["moves"] + ROWS_A_QUERY * size["runs"])
