"""Generated towns, and the turns of Best Spot on them. See docs/towns.md."""

from scoring.towns.generator import make_town
from scoring.towns.tiers import TIERS, Tier
from scoring.towns.town import Puzzle, Town
from scoring.towns.turns import Turn

__all__ = ["TIERS", "Puzzle", "Tier", "Town", "Turn", "make_town"]
