"""Every change to a contest holds its row, so that two hosts or two processes never change it at once."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.models import Contest, Round
from game.database.compiled import CompiledQuery
from game.push.hub import notify

_locked = CompiledQuery(lambda pk: Contest.objects.select_for_update(no_key=True).filter(pk=pk))


def no_such_contest() -> Refusal:
    return Refusal("not_found", _("This contest does not exist, or you are not part of it."), status=404)


@contextmanager
def changing(contest_id: int, *, even_if_finished: bool = False) -> Iterator[Contest]:
    """Gives the contest as it is now, and tells its watchers afterwards."""
    with transaction.atomic():
        contest = _locked.first(contest_id)
        if contest is None:
            raise no_such_contest()
        if contest.finished_at and not even_if_finished:
            raise Refusal("finished", _("This contest is over."), status=409)
        notify(contest.topic)
        yield contest


def current_round(contest: Contest) -> Round | None:
    """The one that started last."""
    return contest.rounds.exclude(starts_at=None).select_related("revision").last()
