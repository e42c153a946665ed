"""The settings of a round of Best Spot, and the host's form for them."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from game.contests.formats import Plan, RoundForm
from game.contests.formats.fresh_towns import fresh_revision, tier_choices
from game.contests.models import Contest, Round
from game.players.models import Player
from scoring.towns.generator import TURNS

PICK_SECONDS = 25
REVEAL_SECONDS = 15
SECONDS = (5, 300)  # the least and the most for either


@dataclass(frozen=True)
class BestSpotPlan(Plan):
    format = "best_spot"

    tier: int
    pick_seconds: int = PICK_SECONDS
    reveal_seconds: int = REVEAL_SECONDS
    is_warm_up: bool = False

    @property
    def seconds(self) -> int:  # type: ignore[override]
        return TURNS * (self.pick_seconds + self.reveal_seconds)

    def fields(self, before: Round | None) -> dict[str, Any]:
        options = {
            "tier": self.tier,
            "pick_seconds": self.pick_seconds,
            "reveal_seconds": self.reveal_seconds,
        }
        return {"revision": fresh_revision(self.tier, before), "options": {**options, "turns": TURNS}}


class BestSpotForm(RoundForm):
    field_order = ["tier", "pick_seconds", "reveal_seconds"]

    tier = forms.TypedChoiceField(
        label=_("Fresh town"),
        help_text=_(
            "Nobody has seen it, and nobody can look it up. From the third size on, other rules come up."
        ),
        choices=tier_choices,
        coerce=int,
    )
    pick_seconds = forms.IntegerField(
        label=_("Seconds for each pick"),
        help_text=_("A turn ends sooner when everybody has picked. A team makes one pick together."),
        min_value=SECONDS[0],
        max_value=SECONDS[1],
        initial=PICK_SECONDS,
    )
    reveal_seconds = forms.IntegerField(
        label=_("Seconds for each reveal"),
        help_text=_("Pause the round to talk about one for longer."),
        min_value=SECONDS[0],
        max_value=SECONDS[1],
        initial=REVEAL_SECONDS,
    )

    def __init__(self, contest: Contest, host: Player, data: QueryDict | None, round_: Round | None) -> None:
        super().__init__(contest, host, data, round_)
        del self.fields["minutes"]
        self.fields["is_warm_up"].label = _("A warm-up: leave it out of the total and the rating")

    def plan(self) -> BestSpotPlan:
        return BestSpotPlan(**self.cleaned_data)
