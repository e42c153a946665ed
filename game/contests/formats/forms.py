"""What the form for a round has in every format."""

from typing import Any, ClassVar

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from game.contests.formats.plan import Plan
from game.contests.limits import MAX_ROUND_SECONDS
from game.contests.models import Contest, Round
from game.players.models import Player


class RoundForm(forms.Form):
    page_template: ClassVar[str] = "contests/round.html"  # this one lists every field

    minutes = forms.FloatField(
        label=_("Minutes"), min_value=0.5, max_value=MAX_ROUND_SECONDS // 60, initial=2
    )
    is_warm_up = forms.BooleanField(label=_("Just for fun: leave it out of the total"), required=False)

    def __init__(self, contest: Contest, host: Player, data: QueryDict | None, round_: Round | None) -> None:
        """For a new round of the contest, or with `round_` to change that one."""
        super().__init__(data, initial=self.values_of(round_) if round_ else None)

    def values_of(self, round_: Round) -> dict[str, Any]:
        """A stored round as this form shows it. A field that is named after one of its options needs no code."""
        return {**round_.options, "minutes": f"{round_.seconds / 60:g}", "is_warm_up": round_.is_warm_up}

    @property
    def seconds(self) -> int:
        minutes: float = self.cleaned_data["minutes"]
        return round(60 * minutes)

    def plan(self) -> Plan:
        """Call once the form is valid."""
        raise NotImplementedError
