"""Everybody places sensors on a map of their own, and their best placement counts."""

from game.contests.formats.placement.format import Placement
from game.contests.formats.placement.plan import HINT_PRICES, FreshPlacementPlan, PlacementPlan

__all__ = ["HINT_PRICES", "FreshPlacementPlan", "Placement", "PlacementPlan"]
