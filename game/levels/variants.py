"""A variant of a level as JSON: its blocked sites and what follows from them. No Django here."""

import dataclasses
from typing import Any

import scoring
from scoring.level import Solution


def describe_variant(built_level: scoring.Level) -> dict[str, Any]:
    return {
        "blocked": sorted(built_level.blocked),
        "goal": built_level.goal,
        "random_score": built_level.random_score,
        "best": dataclasses.asdict(built_level.best),
        "rivals": [dataclasses.asdict(rival) for rival in built_level.rivals],
        "curve": built_level.curve,
    }


def apply_variant(built_level: scoring.Level, variant: Any) -> scoring.Level:
    def solution(fields: dict[str, Any]) -> Solution:
        course = tuple(map(tuple, fields["course"]))
        return Solution(
            fields["method"], fields["score"], tuple(fields["sensors"]), course, fields["details"]
        )

    return dataclasses.replace(
        built_level,
        blocked=frozenset(variant["blocked"]),
        goal=variant["goal"],
        random_score=variant["random_score"],
        best=solution(variant["best"]),
        rivals=tuple(map(solution, variant["rivals"])),
        curve=tuple(map(tuple, variant["curve"])),
    )
