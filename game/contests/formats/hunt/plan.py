"""The settings of a hunt round, and the host's form for them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from game.contests.formats import Plan, RoundForm, format_of
from game.contests.models import Contest, Round
from game.levels.bundles import load_built_level
from game.levels.models import Revision
from game.players.models import Player
from scoring.rules import rule_class
from scoring.rules.base import Feature


@dataclass(frozen=True)
class HuntPlan(Plan):
    """It has no level of its own: it takes that of the round whose sensors it uses."""

    format = "hunt"

    seconds: int
    is_warm_up: bool = False
    leak_count: int = 1
    has_biased_meter: bool = False

    def fields(self, before: Round | None) -> dict[str, Any]:
        return {"options": {"leak_count": self.leak_count, "has_biased_meter": self.has_biased_meter}}


def last_with_runs(rounds: Iterable[Round]) -> Round | None:
    """The round whose sensors a hunt after these would use."""
    return next((round_ for round_ in reversed(list(rounds)) if format_of(round_).has_runs), None)


def most_leaks_on(revision: Revision) -> int:
    """A level is loaded only if its rule takes several leaks."""
    takes_several = Feature.SEVERAL_LEAKS in rule_class(revision.rule).supports
    return load_built_level(revision).rule.most_leaks() if takes_several else 1


def takes_bias(revision: Revision) -> bool:
    return Feature.BIASED_METER in rule_class(revision.rule).supports


class HuntForm(RoundForm):
    page_template = "contests/formats/hunt.html"

    def __init__(self, contest: Contest, host: Player, data: QueryDict | None, round_: Round | None) -> None:
        super().__init__(contest, host, data, round_)
        source = last_with_runs(contest.rounds.all())
        if source and (most := most_leaks_on(source.revision)) > 1:
            self.fields["leak_count"] = forms.TypedChoiceField(
                label=_("Leaks at once"),
                choices=[(count, count) for count in range(1, most + 1)],
                coerce=int,
                required=False,
            )
        if source and takes_bias(source.revision):
            self.fields["has_biased_meter"] = forms.BooleanField(
                label=_("One meter is faulty"), required=False
            )

    def plan(self) -> HuntPlan:
        data = self.cleaned_data
        return HuntPlan(
            self.seconds,
            is_warm_up=data["is_warm_up"],
            leak_count=data.get("leak_count") or 1,
            has_biased_meter=data.get("has_biased_meter", False),
        )
