"""The seats and the entrants that are still in a contest."""

from django.db.models import QuerySet

from game.contests.models import Entrant, Seat


def seated(contest_id: int) -> QuerySet[Seat]:
    return Seat.objects.filter(contest_id=contest_id, status=Seat.Status.IN)


def present_entrants(contest_id: int) -> QuerySet[Entrant]:
    return Entrant.objects.filter(pk__in=seated(contest_id).values("entrant_id"))
