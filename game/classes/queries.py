"""Whose class is whose. Nobody but its teacher reads a class, not even an administrator."""

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from game.classes.codes import typed_code
from game.classes.models import Assignment, Classroom, Membership
from game.common.errors import Refusal
from game.levels.access import hostable_levels
from game.levels.models import Level
from game.play.hall_scopes import Circle
from game.players.models import Player


def no_such_class() -> Refusal:
    return Refusal("not_found", _("This class does not exist, or it is not yours."), status=404)


def taught_classes(teacher: Player) -> QuerySet[Classroom]:
    return Classroom.objects.filter(teacher=teacher) if teacher.can_teach else Classroom.objects.none()


def taught_class(teacher: Player, class_id: int) -> Classroom:
    if classroom := taught_classes(teacher).filter(pk=class_id).first():
        return classroom
    raise no_such_class()


def taught_assignment(teacher: Player, assignment_id: int) -> Assignment:
    assignments = Assignment.objects.filter(classroom__in=taught_classes(teacher)).select_related("classroom")
    if assignment := assignments.filter(pk=assignment_id).first():
        return assignment
    raise Refusal("not_found", _("This assignment does not exist, or it is not yours."), status=404)


def taught_students(teacher: Player) -> QuerySet[Membership]:
    return Membership.objects.filter(classroom__in=taught_classes(teacher))


def taught_student(teacher: Player, membership_id: int) -> Membership:
    students = taught_students(teacher).select_related("classroom", "player")
    if membership := students.filter(pk=membership_id).first():
        return membership
    raise Refusal("not_found", _("This student is not in one of your classes."), status=404)


def class_with_code(typed: str) -> Classroom | None:
    return Classroom.objects.filter(code=typed_code(typed)).select_related("teacher").first()


def own_seat(player: Player, class_id: int) -> Membership:
    if student := player.memberships.filter(classroom=class_id).select_related("classroom").first():
        return student
    raise no_such_class()


def assignable_levels(assignment: Assignment) -> QuerySet[Level]:
    """What the teacher may pass on, and what the assignment holds already."""
    allowed = Q(pk__in=hostable_levels(assignment.classroom.teacher).values("pk"))
    if assignment.pk:
        allowed |= Q(pk__in=assignment.levels.values("pk"))
    return Level.objects.filter(allowed)


def assigned_to(player: Player) -> Q:
    """The levels that a player's assignments open. Another teacher's level closes when they make it private."""
    theirs_to_give = Q(is_shipped=True) | Q(owner=F("assignments__classroom__teacher"))
    return Q(assignments__classroom__memberships__player=player) & theirs_to_give


def circles(player: Player) -> list[Circle]:
    """The classes whose hall of fame a player may see: those that they are in, and those that they teach."""
    own = Q(pk__in=player.memberships.values("classroom")) | Q(pk__in=taught_classes(player).values("pk"))
    return [
        Circle(each.pk, each.name, each.memberships.values("player"))
        for each in Classroom.objects.filter(own).order_by("name", "pk")
    ]
