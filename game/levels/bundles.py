"""Storing level bundles, and keeping the ones in play unpacked."""

import dataclasses
from typing import Any

from game.common.memory import Memory
from game.levels.models import BundleChunk, Revision
from scoring.bundle import digest, read_bundle
from scoring.level import Level as Puzzle
from scoring.level import Solution

CHUNK_BYTES = 1 << 20

_bundles: Memory[Puzzle] = Memory(24)
_variants: Memory[Puzzle] = Memory(24)


def store_bundle(data: bytes) -> str:
    """Call outside a transaction, and before a revision names the digest that it returns."""
    name = digest(data)
    stored = set(BundleChunk.objects.filter(digest=name).values_list("index", flat=True))
    for index, start in enumerate(range(0, len(data), CHUNK_BYTES)):
        if index not in stored:
            chunk = BundleChunk(digest=name, index=index, data=data[start : start + CHUNK_BYTES])
            BundleChunk.objects.bulk_create([chunk], ignore_conflicts=True)
    return name


def bundle_bytes(name: str) -> bytes:
    chunks = BundleChunk.objects.filter(digest=name).order_by("index").values_list("data", flat=True)
    return b"".join(chunks.iterator(chunk_size=8))


def load_puzzle(revision: Revision) -> Puzzle:
    """What `scoring` calls a level. The game calls it a puzzle, to tell it from the database's Level."""
    puzzle = _bundles.get(revision.digest, lambda: read_bundle(bundle_bytes(revision.digest)))
    if not revision.is_variant:
        return puzzle
    return _variants.get(revision.memory_key, lambda: _apply(puzzle, revision.variant))


def describe_variant(puzzle: Puzzle) -> dict[str, Any]:
    return {
        "blocked": sorted(puzzle.blocked),
        "goal": puzzle.goal,
        "random_score": puzzle.random_score,
        "best": dataclasses.asdict(puzzle.best),
        "rivals": [dataclasses.asdict(rival) for rival in puzzle.rivals],
        "curve": puzzle.curve,
    }


def _apply(puzzle: Puzzle, variant: Any) -> Puzzle:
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
