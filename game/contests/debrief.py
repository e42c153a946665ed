"""What the projector may show of a round once it is revealed."""

from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.formats import format_of
from game.contests.models import Round
from game.contests.protocol import Debrief
from game.contests.queries import round_results


def debrief(round_: Round) -> Debrief:
    if round_.revealed_at is None:
        raise Refusal("no_results", _("There are no results to show yet."), status=409)
    return format_of(round_).debrief(list(round_results(round_)))
