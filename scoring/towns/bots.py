"""Best Spot's bots. Each mixes the strategies, and has the rating that its results against the others give it."""

import random
from collections.abc import Mapping
from dataclasses import dataclass

from scoring.messages import gettext_noop
from scoring.towns.tiers import TIERS, Tier
from scoring.towns.turns import Turn


@dataclass(frozen=True)
class Bot:
    name: str
    rating: float  # benchmarks/best_spot.py fits it
    habit: str  # a template marked with gettext_noop
    mix: Mapping[str, float]  # the share of its picks that follow each strategy; the rest are random

    def pick(self, turn: Turn, dice: random.Random) -> str:
        """Its site in this `turn`, with `dice` for whatever it leaves to chance."""
        draw = dice.random()
        for strategy, share in self.mix.items():
            if (draw := draw - share) < 0:
                return turn.favourites[strategy]
        return dice.choice(list(turn.gains))


BOTS = {
    bot.name: bot
    for bot in (
        Bot("Drip", 500, gettext_noop("picks at random"), {}),
        Bot("Splash", 640, gettext_noop("picks the most sensitive site"), {"sensitive": 1}),
        Bot("Puddle", 830, gettext_noop("sometimes keeps away from the sensors"), {"far": 0.5}),
        Bot("Ripple", 1000, gettext_noop("mostly keeps away from the sensors"), {"far": 0.75}),
        Bot("Brook", 1200, gettext_noop("keeps far from the sensors"), {"far": 1}),
        Bot(
            "Creek",
            1350,
            gettext_noop("often follows the longest missed branch"),
            {"far": 0.5, "branch": 0.5},
        ),
        Bot("Torrent", 1500, gettext_noop("follows the longest missed branch to its end"), {"branch": 1}),
    )
}


def bots_near(rating: float, count: int) -> list[Bot]:
    """The `count` bots whose ratings are nearest to this `rating`, the nearest first."""
    return sorted(BOTS.values(), key=lambda bot: abs(bot.rating - rating))[:count]


def tier_for(rating: float, deviation: float) -> Tier:
    """The tier for this `rating`. Its `deviation` is taken off, so that one lucky game opens no metropolis."""
    return next(tier for tier in reversed(TIERS) if rating - deviation >= tier.opens_at)
