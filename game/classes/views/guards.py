"""Decorators that turn an ID in the address into the asking teacher's own object, or refuse."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from game.classes import queries
from game.players.access import current_player, require_teacher
from game.players.models import Player

T = TypeVar("T")
View = Callable[..., HttpResponse]


def _guard(find: Callable[[Player, int], T]) -> Callable[[Callable[[HttpRequest, T], HttpResponse]], View]:
    def decorate(view: Callable[[HttpRequest, T], HttpResponse]) -> View:
        @never_cache  # real names must not stay behind on a shared computer
        def guarded(request: HttpRequest, **ids: Any) -> HttpResponse:
            if request.method == "GET" and not current_player(request):
                return redirect_to_login(request.get_full_path())
            [object_id] = ids.values()
            return view(request, find(require_teacher(request), object_id))

        return guarded

    return decorate


own_class = _guard(queries.taught_class)
own_assignment = _guard(queries.taught_assignment)
own_student = _guard(queries.taught_student)
