"""The projector's link shows the contest to whoever has it, and can change nothing."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from game.common.http import CachedJson, Json, public_url, typed_address
from game.contests.codes import invitation_path
from game.contests.debrief import debrief
from game.contests.models import Contest
from game.contests.protocol import Debrief
from game.contests.queries import projected_contest, started_round
from game.levels.maps import map_response
from game.levels.protocol import LevelDocument


def door(request: HttpRequest, contest: Contest) -> dict[str, str]:
    """The ways in, as screens show them."""
    return {
        "invitation": public_url(request, invitation_path(contest)),
        "address": typed_address(public_url(request, reverse("contests:join"))),
        "code": f"{contest.code[:3]} {contest.code[3:]}",
    }


@require_safe
@never_cache
def page(request: HttpRequest, token: str) -> HttpResponse:
    contest = projected_contest(token)
    context = {**door(request, contest), "contest": contest, "setup": {"token": token}}
    return render(request, "contests/projector.html", context)


@require_safe
def round_map(request: HttpRequest, token: str, number: int) -> CachedJson[LevelDocument]:
    return map_response(request, started_round(projected_contest(token), number).revision)


@require_safe
@never_cache
def round_debrief(request: HttpRequest, token: str, number: int) -> Json[Debrief]:
    return Json(debrief(started_round(projected_contest(token), number)))
