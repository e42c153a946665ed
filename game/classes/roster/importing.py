"""Adding a roster's students to a class, all or none."""

import secrets
from collections import defaultdict
from collections.abc import Sequence

from django.contrib.auth.hashers import make_password
from django.db import transaction

from game.classes.cards import new_card
from game.classes.models import MAX_STUDENTS, Card, Classroom, Membership
from game.classes.names import name_key
from game.classes.roster.reader import Entry, too_many_students
from game.players.models import Player
from game.players.nicknames import generate_nickname


def match_students(classroom: Classroom, entries: Sequence[Entry]) -> list[tuple[Entry, Membership | None]]:
    """Each entry with the student who is in the class already, so that a longer list can be imported later."""
    students = list(classroom.memberships.all())
    listed_ids = {entry.student_id for entry in entries if entry.student_id}
    by_id = {student.student_id: student for student in students if student.student_id in listed_ids}
    by_name = defaultdict(list)
    for student in students:
        if student.student_id not in listed_ids:
            by_name[name_key(student.real_name)].append(student)

    def match(entry: Entry) -> Membership | None:
        if entry.student_id in by_id:
            return by_id[entry.student_id]
        namesakes = by_name[name_key(entry.name)]
        for student in namesakes:
            if not (student.student_id and entry.student_id):
                namesakes.remove(student)
                return student
        return None

    matches = [(entry, match(entry)) for entry in entries]
    if len(students) + sum(student is None for _, student in matches) > MAX_STUDENTS:
        raise too_many_students()
    return matches


@transaction.atomic
def import_students(
    classroom: Classroom, entries: Sequence[Entry], *, bots: bool = False
) -> list[Membership]:
    """Each new student gets a new account and a card. An existing account is never touched."""
    Classroom.objects.select_for_update().get(pk=classroom.pk)  # a double click imports once
    new = [entry for entry, student in match_students(classroom, entries) if student is None]
    taken = set(classroom.memberships.values_list("player__nickname", flat=True))
    players = Player.objects.bulk_create(
        Player(
            username=f"card-{secrets.token_hex(12)}",
            password=make_password(None),
            nickname=_free_nickname(taken),
            is_bot=bots,
        )
        for _ in new
    )
    students = Membership.objects.bulk_create(
        Membership(
            classroom=classroom,
            player=player,
            real_name=entry.name,
            sort_name=entry.sort_name,
            student_id=entry.student_id,
        )
        for entry, player in zip(new, players, strict=True)
    )
    Card.objects.bulk_create(map(new_card, students))
    return students


def _free_nickname(taken: set[str]) -> str:
    while (nickname := generate_nickname()) in taken:
        pass
    taken.add(nickname)
    return nickname
