"""What a player has achieved, and what is still ahead."""

from dataclasses import dataclass

from django.db.models import F

from game.achievements.kinds import KINDS, OPTIMISER, Kind
from game.levels.access import playable_levels
from game.levels.models import Level
from game.players.models import Player
from scoring.level import SCORE_TOLERANCE


@dataclass(frozen=True)
class Achievement:
    kind: Kind
    steps_done: int

    @property
    def is_earned(self) -> bool:
        return self.steps_done >= self.kind.steps

    @property
    def possible_on(self) -> list[Level]:
        """Empty where any level will do. On small levels the optimiser already has the best known score."""
        if self.kind is not OPTIMISER:
            return []
        beatable = F("current__optimiser") + SCORE_TOLERANCE
        return list(playable_levels(None).filter(is_shipped=True, current__best_known__gt=beatable))


def achievements_of(player: Player) -> list[Achievement]:
    """All of them, earned or not. This writes nothing, so a teacher's look takes no pop-up away."""
    awarded = set(player.awards.values_list("kind", flat=True))
    return [
        Achievement(kind, kind.steps if kind.slug in awarded else int(kind.steps_done(player)))
        for kind in KINDS
    ]
