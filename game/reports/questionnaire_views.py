"""Answering a questionnaire, and opening and closing it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from game.common.http import posted
from game.contests.queries import hosted_contest
from game.players.access import require_player, require_teacher
from game.reports import actions
from game.reports.criteria import MIN_ANSWERS
from game.reports.forms import QuestionnaireForm
from game.reports.queries import no_questionnaire, offered


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def answer(request: HttpRequest, contest_id: int) -> HttpResponse:
    player = require_player(request)
    questionnaire = offered(player).select_related("contest").filter(contest_id=contest_id).first()
    if questionnaire is None:
        raise no_questionnaire()
    has_answered = questionnaire.respondents.filter(player=player).exists()
    form = QuestionnaireForm(posted(request))
    if not has_answered and not questionnaire.is_closed and form.is_valid():
        comment, knowledge = form.cleaned_data["comment"], form.consented_knowledge
        actions.answer_questionnaire(questionnaire.contest, player, form.grades, comment, knowledge)
        return redirect(request.path)
    context = {
        "questionnaire": questionnaire,
        "has_answered": has_answered,
        "form": form,
        "min_answers": MIN_ANSWERS,
    }
    return render(request, "reports/questionnaire.html", context, status=400 if form.errors else 200)


@require_POST
def withdraw(request: HttpRequest, contest_id: int) -> HttpResponse:
    if not actions.withdraw_consent(contest_id, require_player(request)):
        raise no_questionnaire()
    messages.success(request, _("Your answer about prior knowledge is deleted."))
    return redirect("reports:progress")


@require_POST
def open_(request: HttpRequest, contest_id: int) -> HttpResponse:
    actions.open_questionnaire(hosted_contest(require_teacher(request), contest_id))
    return _to_report(contest_id)


@require_POST
def close(request: HttpRequest, contest_id: int) -> HttpResponse:
    actions.close_questionnaire(hosted_contest(require_teacher(request), contest_id))
    return _to_report(contest_id)


def _to_report(contest_id: int) -> HttpResponse:
    return redirect(f"{reverse('reports:contest', args=[contest_id])}#questionnaire")
