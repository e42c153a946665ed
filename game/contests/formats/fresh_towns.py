"""A fresh town for a round, in any format."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from game.common.throttle import Throttle
from game.contests.models import Round
from game.levels.models import Revision
from game.towns.puzzles import as_revision
from game.towns.stock import deal_town
from scoring.towns import TIERS

towns_for_rounds = Throttle(burst=200, per_second=0.5)  # for all hosts together


def tier_choices() -> list[tuple[int, str]]:
    template = gettext("%(tier)s: %(least)s to %(most)s junctions")
    return [
        (tier.number, template % {"tier": gettext(tier.title), "least": least, "most": most})
        for tier in TIERS
        for least, most in [tier.junctions]
    ]


def fresh_revision(tier: int, before: Round | None) -> Revision:
    """A round that is changed keeps its town, which nobody has seen yet."""
    if before and before.revision.level.tier == tier:
        return before.revision
    towns_for_rounds.require("rounds", _("Too many fresh towns have been taken for rounds. Wait a moment."))
    return as_revision(deal_town(tier))
