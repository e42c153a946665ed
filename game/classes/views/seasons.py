"""The season table, which a class's students see too."""

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from game.classes import actions, queries
from game.classes.models import Classroom
from game.classes.season import class_contests, season
from game.classes.views.guards import own_class
from game.contests.queries import hosted_contest, hosted_contests
from game.players.access import current_player

PODIUM = 3


@never_cache
@require_safe
def show_season(request: HttpRequest, class_id: int) -> HttpResponse:
    """It may be on a projector, so even the teacher sees real names only on asking."""
    if not (player := current_player(request)):
        return redirect_to_login(request.path)
    taught = queries.taught_classes(player).filter(pk=class_id).first()
    classroom = taught or queries.own_seat(player, class_id).classroom
    table = season(classroom)
    context: dict[str, object] = {"classroom": classroom, "season": table, "podium": table.standings[:PODIUM]}
    if not taught:
        return render(request, "classes/season_for_students.html", context)
    context |= {
        "with_names": "names" in request.GET,
        "contests": class_contests(classroom).order_by("-created_at"),
        "addable": hosted_contests(player).filter(class_link=None),
    }
    return render(request, "classes/season.html", context)


@own_class
@require_POST
def add_contest(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    actions.add_to_season(classroom, hosted_contest(classroom.teacher, _posted_contest(request)))
    messages.success(request, _("The contest now counts in this season."))
    return redirect("classes:season", classroom.pk)


@own_class
@require_POST
def remove_contest(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    actions.remove_from_season(classroom, _posted_contest(request))
    messages.success(request, _("The contest no longer counts in this season. Its own results stay."))
    return redirect("classes:season", classroom.pk)


def _posted_contest(request: HttpRequest) -> int:
    text = request.POST.get("contest", "")[:18]
    return int(text) if text.isdecimal() else 0
