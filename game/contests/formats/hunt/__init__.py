"""Everybody hunts the same leak, with the sensors that they placed in the round before."""

from game.contests.formats.hunt.format import LeakHunt
from game.contests.formats.hunt.plan import HuntPlan

__all__ = ["HuntPlan", "LeakHunt"]
