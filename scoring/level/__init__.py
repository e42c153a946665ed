"""A level: what it is, the file that describes it, and advice for whoever makes one."""

from scoring.level.model import DEFAULT_SITE_COST, SCORE_TOLERANCE, Level, Solution

__all__ = ["DEFAULT_SITE_COST", "SCORE_TOLERANCE", "Level", "Solution"]
