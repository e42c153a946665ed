"""A class's contests, added up."""

from collections import defaultdict
from dataclasses import dataclass

from django.db.models import QuerySet

from game.classes.models import Classroom, Membership
from game.contests.models import Contest, Seat


@dataclass(frozen=True, slots=True)
class Finish:
    rank: int  # in the contest, among everybody who took part
    points: float


@dataclass(slots=True)
class Standing:
    student: Membership
    finishes: list[Finish | None]  # one for each contest
    points: float
    rank: int = 0


@dataclass(frozen=True)
class Season:
    contests: list[Contest]
    standings: list[Standing]


def class_contests(classroom: Classroom) -> QuerySet[Contest]:
    return Contest.objects.filter(class_link__classroom=classroom)


def season(classroom: Classroom) -> Season:
    """The finished contests, and the students with a result in any. Each member gets their team's points."""
    contests = list(class_contests(classroom).exclude(finished_at=None).order_by("finished_at", "pk"))
    seats = Seat.objects.filter(contest__in=contests, status=Seat.Status.IN, entrant__rank__isnull=False)
    found: dict[int, dict[int, Finish]] = defaultdict(dict)
    for player_id, contest_id, rank, points in seats.values_list(
        "player_id", "contest_id", "entrant__rank", "entrant__points"
    ):
        found[player_id][contest_id] = Finish(rank or 0, points or 0)
    standings = [
        Standing(
            student,
            [finishes.get(contest.pk) for contest in contests],
            # Rounded, so that the order of adding cannot split a tie.
            round(sum(finish.points for finish in finishes.values()), 6),
        )
        # Not by name: the order of a tie would tell classmates something about it.
        for student in classroom.memberships.select_related("player").order_by("player__nickname", "pk")
        if (finishes := found.get(student.player_id))
    ]
    standings.sort(key=lambda standing: -standing.points)
    first_with: dict[float, int] = {}
    for place, standing in enumerate(standings, start=1):
        standing.rank = first_with.setdefault(standing.points, place)
    return Season(contests, standings)
