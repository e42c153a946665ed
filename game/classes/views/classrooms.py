"""Making a class, its front page and its settings."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from game.classes import actions, forms
from game.classes.gradebook import gradebook
from game.classes.models import Classroom
from game.classes.season import class_contests
from game.classes.views.guards import own_class
from game.common.http import posted, public_url, typed_address
from game.players.access import require_teacher

STUCK_SHOWN = 6
CONTESTS_SHOWN = 3


@never_cache
def new_class(request: HttpRequest) -> HttpResponse:
    teacher = require_teacher(request)
    form = forms.NewClassForm(posted(request))
    if form.is_valid():
        return redirect(actions.create_class(teacher, **form.cleaned_data))
    return render(request, "classes/new.html", {"form": form})


@own_class
@require_safe
def overview(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    book = gradebook(classroom)
    stuck = [row for row in book.rows if row.stuck]
    context = {
        "classroom": classroom,
        "students": len(book.rows),
        "playing": sum(row.has_played for row in book.rows),
        "stars": sum(row.stars for row in book.rows),
        "new_stars": sum(row.new_stars for row in book.rows),
        "stuck": stuck[:STUCK_SHOWN],
        "stuck_count": len(stuck),
        "contests": class_contests(classroom).order_by("-created_at")[:CONTESTS_SHOWN],
        "tallies": sorted(book.tallies(), key=lambda tally: tally.assignment.urgency),
    }
    return render(request, "classes/overview.html", context | _invitation(request, classroom))


@own_class
@require_safe
def invite(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    """For the projector, so it shows no names."""
    return render(request, "classes/invite.html", {"classroom": classroom} | _invitation(request, classroom))


@own_class
def settings(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    form = forms.ClassForm(posted(request), initial=vars(classroom))
    if form.is_valid():
        actions.change_class(classroom, **form.cleaned_data)
        messages.success(request, _("The class is saved."))
        return redirect(classroom)
    return render(request, "classes/settings.html", {"classroom": classroom, "form": form})


@own_class
@require_POST
def renew_code(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    actions.renew_code(classroom)
    messages.success(request, _("The class has a new code. The old code and its link no longer work."))
    return redirect(classroom)


@own_class
@require_POST
def delete(request: HttpRequest, classroom: Classroom) -> HttpResponse:
    actions.delete_class(classroom)
    messages.success(request, _("The class “%(name)s” is deleted.") % {"name": classroom.name})
    return redirect("classes:list")


def _invitation(request: HttpRequest, classroom: Classroom) -> dict[str, object]:
    return {
        "join_link": public_url(request, reverse("classes:join", args=[classroom.code])),
        "join_page": typed_address(public_url(request, reverse("classes:list"))),
    }
