"""Contests that are ready to start."""

from dataclasses import dataclass, replace

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from game.contests.planning import RoundPlan
from game.levels.access import hostable_levels
from game.levels.texts import TUTORIAL
from game.play.arenas import FREE_HINTS
from game.players.models import Player

HINT_PRICES = (0.0, 1.0, 2.0, 4.0)


@dataclass(frozen=True)
class Preset:
    title: Promise
    blurb: Promise
    rounds: tuple[tuple[str | None, RoundPlan], ...]  # each with its level's slug, or None for a leak hunt

    @property
    def minutes(self) -> int:
        return sum(plan.seconds for _slug, plan in self.rounds) // 60

    @property
    def pictured_level(self) -> str | None:
        return next((slug for slug, _plan in reversed(self.rounds) if slug), None)

    def plans(self, host: Player) -> list[RoundPlan]:
        levels = {level.slug: level for level in hostable_levels(host)}
        return [replace(plan, level=levels[slug]) if slug else plan for slug, plan in self.rounds]


PRESETS = {
    "taster": Preset(
        _("Ten-minute taster"),
        _("Two quick districts, then a leak hunt. For people who have never played."),
        (
            ("dma-5", RoundPlan(None, 180, hint_prices=FREE_HINTS)),
            ("dma-2", RoundPlan(None, 300, frozen_seconds=60, hint_prices=HINT_PRICES)),
            (None, RoundPlan(None, 120)),
        ),
    ),
    "paper": Preset(
        _("The original study"),
        _("The tutorial as a warm-up, then 20 minutes of C-Town against the optimiser."),
        (
            (TUTORIAL, RoundPlan(None, 300, hint_prices=FREE_HINTS, is_warm_up=True)),
            ("c-town", RoundPlan(None, 1200, frozen_seconds=120, rivals=("de",))),
        ),
    ),
    "league": Preset(
        _("District league"),
        _("All five districts of C-Town, five minutes each. Every round weighs the same."),
        tuple(
            (f"dma-{number}", RoundPlan(None, 300, frozen_seconds=60, hint_prices=HINT_PRICES))
            for number in (5, 3, 4, 2, 1)
        ),
    ),
    "own": Preset(_("Your own rounds"), _("Choose the levels, lengths and options yourself."), ()),
}


def presets_for(host: Player) -> dict[str, Preset]:
    """An administrator may have closed a shipped level."""
    usable = {None, *hostable_levels(host).filter(is_shipped=True).values_list("slug", flat=True)}
    return {
        name: preset for name, preset in PRESETS.items() if all(slug in usable for slug, _ in preset.rounds)
    }
