"""A variant of a level as JSON: its blocked sites and what follows from them. No Django here."""

import dataclasses
from typing import Any

from scoring.level import Level as Puzzle
from scoring.level import Solution


def describe_variant(puzzle: Puzzle) -> dict[str, Any]:
    return {
        "blocked": sorted(puzzle.blocked),
        "goal": puzzle.goal,
        "random_score": puzzle.random_score,
        "best": dataclasses.asdict(puzzle.best),
        "rivals": [dataclasses.asdict(rival) for rival in puzzle.rivals],
        "curve": puzzle.curve,
    }


def apply_variant(puzzle: Puzzle, variant: Any) -> Puzzle:
    def solution(fields: dict[str, Any]) -> Solution:
        course = tuple(map(tuple, fields["course"]))
        return Solution(
            fields["method"], fields["score"], tuple(fields["sensors"]), course, fields["details"]
        )

    return dataclasses.replace(
        puzzle,
        blocked=frozenset(variant["blocked"]),
        goal=variant["goal"],
        random_score=variant["random_score"],
        best=solution(variant["best"]),
        rivals=tuple(map(solution, variant["rivals"])),
        curve=tuple(map(tuple, variant["curve"])),
    )
