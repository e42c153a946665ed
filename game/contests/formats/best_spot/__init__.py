"""The whole room picks one site a turn on a fresh town, and sees the truth together."""

from game.contests.formats.best_spot.format import BestSpot
from game.contests.formats.best_spot.plan import BestSpotPlan

__all__ = ["BestSpot", "BestSpotPlan"]
