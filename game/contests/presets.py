"""Contests that are ready to start."""

from dataclasses import dataclass
from typing import Any

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from game.contests.formats import Plan
from game.contests.formats.best_spot import BestSpotPlan
from game.contests.formats.hunt import HuntPlan
from game.contests.formats.placement import HINT_PRICES, PlacementPlan
from game.levels.access import hostable_levels
from game.levels.texts import TUTORIAL
from game.play.arenas import FREE_HINTS
from game.players.models import Player


class OnShippedLevel:
    """A placement round whose level is looked up when the contest is made."""

    def __init__(self, slug: str, seconds: int, **options: Any) -> None:
        self.slug, self.seconds, self.options = slug, seconds, options


@dataclass(frozen=True)
class Preset:
    title: Promise
    blurb: Promise
    rounds: tuple[OnShippedLevel | Plan, ...]

    @property
    def minutes(self) -> int:
        return sum(round_.seconds for round_ in self.rounds) // 60

    @property
    def slugs(self) -> list[str]:
        return [round_.slug for round_ in self.rounds if isinstance(round_, OnShippedLevel)]

    @property
    def pictured_level(self) -> str | None:
        return self.slugs[-1] if self.slugs else None

    def plans(self, host: Player) -> list[Plan]:
        levels = {level.slug: level for level in hostable_levels(host)}
        return [
            each if isinstance(each, Plan) else PlacementPlan(levels[each.slug], each.seconds, **each.options)
            for each in self.rounds
        ]


PRESETS = {
    "best-spot": Preset(
        _("Ten minutes of Best Spot"),
        _("Three towns that nobody has seen. Everybody picks at once, and the projector reveals the truth."),
        (BestSpotPlan(1), BestSpotPlan(2), BestSpotPlan(3)),
    ),
    "taster": Preset(
        _("Ten-minute taster"),
        _("Two quick districts, then a leak hunt. For people who have never played."),
        (
            OnShippedLevel("dma-5", 180, hint_prices=FREE_HINTS),
            OnShippedLevel("dma-2", 300, frozen_seconds=60, hint_prices=HINT_PRICES),
            HuntPlan(120),
        ),
    ),
    "paper": Preset(
        _("The original study"),
        _("The tutorial as a warm-up, then 20 minutes of C-Town against the optimiser."),
        (
            OnShippedLevel(TUTORIAL, 300, hint_prices=FREE_HINTS, is_warm_up=True),
            OnShippedLevel("c-town", 1200, frozen_seconds=120, rivals=("de",)),
        ),
    ),
    "league": Preset(
        _("District league"),
        _("All five districts of C-Town, five minutes each. Every round weighs the same."),
        tuple(
            OnShippedLevel(f"dma-{number}", 300, frozen_seconds=60, hint_prices=HINT_PRICES)
            for number in (5, 3, 4, 2, 1)
        ),
    ),
    "own": Preset(_("Your own rounds"), _("Choose the levels, lengths and options yourself."), ()),
}


def presets_for(host: Player) -> dict[str, Preset]:
    """An administrator may have closed a shipped level."""
    usable = set(hostable_levels(host).filter(is_shipped=True).values_list("slug", flat=True))
    return {name: preset for name, preset in PRESETS.items() if usable.issuperset(preset.slugs)}
