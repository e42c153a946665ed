"""The games that the attract loop's bot plays. No Django here: this runs in a child process."""

import random
from typing import Any

from game.levels.outcomes import describe_outcomes
from scoring.level import Level as Puzzle

GAMES = 3
MOST_ADDITIONS = 15  # on a level with more sensors, several go down at once
SWAPS = 4
GLANCES = 6  # the sites that the bot considers for each move


def bot_games(puzzle: Puzzle) -> list[list[dict[str, Any]]]:
    """Each game is a list of placements with their real scores."""
    return [[_frame(puzzle, sensors) for sensors in _play(puzzle, seed)] for seed in range(GAMES)]


def _play(puzzle: Puzzle, seed: int) -> list[list[str]]:
    dice = random.Random(seed)
    placements: list[list[str]] = [[]]

    def move(kept: list[str], count: int, least: float) -> None:
        free = [site for site in puzzle.free_sites if site not in placements[-1]]
        options = [kept + dice.sample(free, min(count, len(free))) for _ in range(GLANCES)]
        scored = [(puzzle.score(each).value, each) for each in options if puzzle.within_limits(each)]
        # It stays under two stars, so that copying it wins nothing.
        modest = [(score, each) for score, each in scored if least < score < puzzle.star_scores[1]]
        if modest:
            placements.append(max(modest)[1])

    at_once = -(-puzzle.max_sensors // MOST_ADDITIONS)
    for _ in range(min(MOST_ADDITIONS, puzzle.max_sensors)):
        move(placements[-1], at_once, least=-1)
    for _ in range(SWAPS):
        if now := placements[-1]:
            move(dice.sample(now, len(now) - 1), 1, least=puzzle.score(now).value)
    return placements


def _frame(puzzle: Puzzle, sensors: list[str]) -> dict[str, Any]:
    score = puzzle.score(sensors)
    outcomes = describe_outcomes(score)["outcomes"]
    return {"sensors": sensors, "score": float(score.value), "outcomes": outcomes}
