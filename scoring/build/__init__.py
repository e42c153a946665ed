"""Builds a level: simulates its network once, then finds the random and best scores, the goal and the rivals."""

from scoring.build.pipeline import build_level, build_level_file, prepare, refuse_oversize
from scoring.build.reference_scores import with_blocked_share

__all__ = ["build_level", "build_level_file", "prepare", "refuse_oversize", "with_blocked_share"]
