"""Giving an entrant their hunt for the round's leak. Tests and digs then go to the hunt's own routes."""

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from game.common.errors import Refusal
from game.common.http import Json
from game.contests.formats.hunt.plan import last_with_runs
from game.contests.locking import current_round
from game.contests.models import Round, Seat
from game.contests.protocol import OwnHunt
from game.contests.views.guards import acting_seat
from game.hunt.actions import join_hunt
from game.hunt.models import Hunt


def sensors_round(hunt: Round) -> Round:
    """The round whose placements this hunt puts to the test."""
    source = last_with_runs(Round.objects.filter(contest_id=hunt.contest_id, number__lt=hunt.number))
    assert source is not None, "a hunt is only ever planned after such a round"
    return source


def own_hunt(seat: Seat) -> Hunt:
    """Made when a player first asks, so that springing the leak costs the same for any room."""
    round_ = current_round(seat.contest)
    if round_ is None or round_.leak is None or round_.schedule.phase(timezone.now()) == "countdown":
        raise Refusal("no_hunt", _("No leak hunt is on."), status=409)
    entry = sensors_round(round_).entries.filter(entrant_id=seat.entrant_id).first()
    if entry is None or entry.run is None:
        message = _("The hunt uses your sensors from the last round, and you came after it. Enjoy the show!")
        raise Refusal("no_sensors", message, status=409)
    return join_hunt(round_.leak, entry.run)


@require_POST
def join(request: HttpRequest, contest_id: int) -> Json[OwnHunt]:
    return Json({"hunt": own_hunt(acting_seat(request, contest_id)).pk})
