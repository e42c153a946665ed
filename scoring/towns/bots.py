"""Best Spot's bots. Each mixes the strategies, and has the rating that its results against the others give it."""

import random
from collections.abc import Mapping
from dataclasses import dataclass

from scoring.messages import gettext_noop
from scoring.rules import DEFAULT_RULE, rule_class
from scoring.towns.tiers import TIERS, Tier
from scoring.towns.turns import Turn

TRYING = gettext_noop("tries %(count)s random sites and takes the best")


@dataclass(frozen=True)
class Bot:
    name: str
    rating: float  # benchmarks/best_spot.py fits it
    habit: str  # a template marked with gettext_noop
    mix: Mapping[str, float]  # the share of its picks that follow each strategy; the rest are random
    # Under a rule that does not suit the strategies, they would not earn the bot its rating.
    tries: int = 1  # it then takes the best of so many random sites

    def pick(self, turn: Turn, dice: random.Random, rule: str = DEFAULT_RULE) -> str:
        """Its site in this `turn` under that `rule`, with `dice` for whatever it leaves to chance."""
        if self._is_trying(rule):
            return max(dice.choices(list(turn.gains), k=self.tries), key=turn.points)
        draw = dice.random()
        for strategy, share in self.mix.items():
            if (draw := draw - share) < 0:
                return turn.favourites[strategy]
        return dice.choice(list(turn.gains))

    def habit_under(self, rule: str) -> str:
        """How it plays under this `rule`: a template that may take its `tries` as "count"."""
        return TRYING if self._is_trying(rule) else self.habit

    def _is_trying(self, rule: str) -> bool:
        return self.tries > 1 and not rule_class(rule).suits_strategies


BOTS = {
    bot.name: bot
    for bot in (
        Bot("Drip", 500, gettext_noop("picks at random"), {}),
        Bot("Splash", 640, gettext_noop("picks the most sensitive site"), {"sensitive": 1}, tries=2),
        Bot("Puddle", 790, gettext_noop("sometimes keeps away from the sensors"), {"far": 0.5}, tries=3),
        Bot("Ripple", 960, gettext_noop("mostly keeps away from the sensors"), {"far": 0.75}, tries=4),
        Bot("Brook", 1180, gettext_noop("keeps far from the sensors"), {"far": 1}, tries=7),
        Bot(
            "Creek",
            1440,
            gettext_noop("often follows the longest missed branch"),
            {"far": 0.5, "branch": 0.5},
            tries=12,
        ),
        Bot(
            "Torrent",
            1720,
            gettext_noop("follows the longest missed branch to its end"),
            {"branch": 1},
            tries=20,
        ),
    )
}


def bots_near(rating: float, count: int) -> list[Bot]:
    """The `count` bots whose ratings are nearest to this `rating`, the nearest first."""
    return sorted(BOTS.values(), key=lambda bot: abs(bot.rating - rating))[:count]


def tier_for(rating: float, deviation: float) -> Tier:
    """The tier for this `rating`. Its `deviation` is taken off, so that one lucky game opens no metropolis."""
    return next(tier for tier in reversed(TIERS) if rating - deviation >= tier.opens_at)
