"""Students by levels, in a fixed number of queries."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.utils import timezone

from game.classes.models import Assignment, Classroom, Membership
from game.classes.results import TREND_PERIOD, Progress, Status, overall_status, progress_by_student
from game.levels.access import current_revision, playable_levels
from game.levels.models import Level

TREND_WEEKS = 8
WEEKS_AGO = [weeks * TREND_PERIOD for weeks in range(TREND_WEEKS, 0, -1)]


@dataclass(frozen=True, slots=True)
class Column:
    level: Level
    assignment: Assignment | None  # None for a level that students played unasked

    @property
    def target_stars(self) -> int:
        return self.assignment.target_stars if self.assignment else 1

    @property
    def target_score(self) -> float:
        return current_revision(self.level).star_scores[self.target_stars - 1]


@dataclass(slots=True)
class Cell:
    column: Column
    progress: Progress
    status: Status | None  # None outside assignments
    is_stuck: bool


@dataclass
class Row:
    student: Membership
    cells: list[Cell]
    now: datetime

    @cached_property
    def levels(self) -> list[Progress]:
        """Each level once, though several assignments may hold it."""
        return list({cell.column.level.pk: cell.progress for cell in self.cells}.values())

    @cached_property
    def stars(self) -> int:
        return sum(progress.stars for progress in self.levels)

    @cached_property
    def trend(self) -> list[int]:
        """The stars held at the end of each of the last weeks, oldest first."""
        earned = sorted(time for progress in self.levels for time in progress.star_times)
        return [bisect_right(earned, self.now - ago) for ago in WEEKS_AGO] + [len(earned)]

    @property
    def new_stars(self) -> int:
        return self.trend[-1] - self.trend[-2]

    @property
    def has_played(self) -> bool:
        return any(progress.attempts for progress in self.levels)

    @property
    def stuck(self) -> list[Cell]:
        return list({cell.column.level.pk: cell for cell in self.cells if cell.is_stuck}.values())

    @cached_property
    def cells_by_assignment(self) -> dict[int, list[Cell]]:
        found: dict[int, list[Cell]] = {}
        for cell in self.cells:
            if assignment := cell.column.assignment:
                found.setdefault(assignment.pk, []).append(cell)
        return found

    def status(self, assignment: Assignment) -> Status:
        cells = self.cells_by_assignment.get(assignment.pk, [])
        return overall_status([cell.status for cell in cells if cell.status])


@dataclass(frozen=True)
class Tally:
    assignment: Assignment
    done: int = 0
    late: int = 0
    open: int = 0
    missing: int = 0

    @property
    def finished(self) -> int:
        return self.done + self.late

    @property
    def students(self) -> int:
        return self.finished + self.open + self.missing


@dataclass(frozen=True)
class Gradebook:
    assignments: list[Assignment]
    columns: list[Column]
    rows: list[Row]

    def tallies(self) -> list[Tally]:
        """Each assignment with the number of students in each status."""
        tallies: dict[int, Counter[str]] = {assignment.pk: Counter() for assignment in self.assignments}
        for row in self.rows:
            for assignment in self.assignments:
                tallies[assignment.pk][row.status(assignment)] += 1
        return [Tally(assignment, **tallies[assignment.pk]) for assignment in self.assignments]


def gradebook(classroom: Classroom) -> Gradebook:
    """Every assigned level, then the others that somebody in the class has played and its teacher may see."""
    assignments = list(classroom.assignments.prefetch_related("levels"))
    columns = list(_columns(assignments))
    assigned = {column.level.pk for column in columns}
    others = playable_levels(classroom.teacher).exclude(pk__in=assigned)
    columns += [Column(level, None) for level in others]
    return _fill(assignments, columns, list(classroom.memberships.select_related("player")), classroom)


def assignment_results(assignment: Assignment) -> Gradebook:
    classroom = assignment.classroom
    students = list(classroom.memberships.select_related("player"))
    return _fill([assignment], list(_columns([assignment])), students, classroom)


def own_results(student: Membership) -> Gradebook:
    """One row: a student's view of their assignments."""
    assignments = list(student.classroom.assignments.prefetch_related("levels__current"))
    return _fill(assignments, list(_columns(assignments)), [student], None)


def _columns(assignments: list[Assignment]) -> Iterator[Column]:
    return (Column(level, assignment) for assignment in assignments for level in assignment.levels.all())


def _fill(
    assignments: list[Assignment], columns: list[Column], students: list[Membership], whole: Classroom | None
) -> Gradebook:
    now = timezone.now()
    players = whole.memberships.values("player") if whole else [student.player_id for student in students]
    found = progress_by_student(players, {column.level.pk for column in columns}, now)
    played = {level_id for _, level_id in found}
    columns = [column for column in columns if column.assignment or column.level.pk in played]
    plan = [(c, c.level.pk, c.target_stars, c.assignment and c.assignment.due_at) for c in columns]
    unplayed = Progress()
    rows = []
    for student in students:
        cells = []
        for column, level_id, target, due_at in plan:
            progress = found.get((student.player_id, level_id), unplayed)
            status = progress.status(target, due_at, now) if due_at else None
            # Whoever left an unassigned level weeks ago needs no help with it.
            is_stuck = progress.is_stuck(target) and (status is not None or progress.is_recent)
            cells.append(Cell(column, progress, status, is_stuck))
        rows.append(Row(student, cells, now))
    return Gradebook(assignments, columns, rows)
