"""A revealed round's maps: the winners', the optimiser's and the whole room's."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.models import Round
from game.contests.queries import round_results
from game.hunt.queries import answer
from game.levels.bundles import load_puzzle
from game.levels.outcomes import describe_outcomes
from scoring.level import Level as Puzzle

WINNERS = 3


def debrief(round_: Round) -> dict[str, Any]:
    if round_.revealed_at is None:
        raise Refusal("no_results", _("There are no results to show yet."), status=409)
    results = round_results(round_)
    placements = list(results.values_list("sensors", flat=True))
    room = {"entrants": len(placements), "sites": Counter(site for each in placements for site in each)}
    if round_.is_hunt:
        return {"room": room, "answer": answer(round_.leak) if round_.leak else []}
    puzzle = load_puzzle(round_.revision)
    winners = [
        {
            "rank": entry.rank,
            "name": entry.entrant.name,
            **_placement(puzzle, entry.sensors),
            "score": entry.score,
        }
        for entry in results[:WINNERS]
    ]
    return {"room": room, "winners": winners, "optimiser": _placement(puzzle, puzzle.optimiser.sensors)}


def _placement(puzzle: Puzzle, sensors: Sequence[str]) -> dict[str, Any]:
    score = puzzle.score(sensors)
    return {"sensors": sensors, "score": round(float(score.value), 6), **describe_outcomes(score)}
