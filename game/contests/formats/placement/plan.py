"""The settings of a placement round."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from game.common.errors import Refusal
from game.contests.formats import Plan
from game.contests.formats.fresh_towns import fresh_revision
from game.contests.models import Round
from game.levels.access import current_revision
from game.levels.actions import add_variant
from game.levels.bundles import load_built_level
from game.levels.computing import compute
from game.levels.models import Level, Revision
from scoring.build import with_blocked_share
from scoring.messages import ScoringError

MAX_SEED = 999_999
HINT_PRICES = (0.0, 1.0, 2.0, 4.0)
FRESH_EVALUATIONS = 5


@dataclass(frozen=True)
class FreshPlacementPlan(Plan):
    """On a town that nobody has seen, with a few evaluations and no other way to learn a score."""

    format = "placement"

    tier: int
    seconds: int
    evaluations: int = FRESH_EVALUATIONS
    frozen_seconds: int = 0
    is_warm_up: bool = False

    def fields(self, before: Round | None) -> dict[str, Any]:
        revision = fresh_revision(self.tier, before)
        return {
            "revision": revision,
            "options": {"tier": self.tier, "random_score": load_built_level(revision).random_score},
            "evaluations": self.evaluations,
            "frozen_seconds": min(self.frozen_seconds, self.seconds),
            "blocked_share": 0,
            "hint_prices": None,
            "rivals": [],
        }


@dataclass(frozen=True)
class PlacementPlan(Plan):
    format = "placement"

    level: Level
    seconds: int
    evaluations: int | None = None
    frozen_seconds: int = 0
    blocked_share: float = 0
    seed: int | None = None  # None draws one
    hint_prices: Sequence[float] | None = None
    rivals: Sequence[str] = ()
    is_warm_up: bool = False

    def fields(self, before: Round | None) -> dict[str, Any]:
        seed = secrets.randbelow(MAX_SEED + 1) if self.seed is None else self.seed
        return {
            "revision": self._revision(seed, before),
            "options": {},
            "evaluations": self.evaluations,
            "frozen_seconds": min(self.frozen_seconds, self.seconds),
            "blocked_share": self.blocked_share,
            "seed": seed,
            "hint_prices": None if self.hint_prices is None else list(self.hint_prices),
            "rivals": list(self.rivals),
        }

    def _revision(self, seed: int, before: Round | None) -> Revision:
        """A variant's goals take seconds to find, so a round whose sites stay the same keeps its own."""
        revision = current_revision(self.level)
        wanted = (revision.level_id, revision.digest, self.blocked_share, seed)
        if before and wanted == (
            before.revision.level_id,
            before.revision.digest,
            before.blocked_share,
            before.seed,
        ):
            return before.revision
        if not self.blocked_share:
            return revision
        try:
            return add_variant(revision, compute(revision, with_blocked_share, self.blocked_share, seed))
        except ScoringError as error:
            raise Refusal.from_scoring("bad_share", error) from error
