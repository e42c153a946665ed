"""The games that the attract loop's bot plays. No Django here: this runs in a child process."""

import random

import scoring
from game.kiosk.protocol import BotFrame
from game.levels.outcomes import describe_outcomes

GAMES = 3
MOST_ADDITIONS = 15  # on a level with more sensors, several go down at once
SWAPS = 4
GLANCES = 6  # the sites that the bot considers for each move


def bot_games(built_level: scoring.Level) -> list[list[BotFrame]]:
    """Each game is a list of placements with their real scores."""
    return [[_frame(built_level, sensors) for sensors in _play(built_level, seed)] for seed in range(GAMES)]


def _play(built_level: scoring.Level, seed: int) -> list[list[str]]:
    dice = random.Random(seed)
    placements: list[list[str]] = [[]]

    def move(kept: list[str], count: int, least: float) -> None:
        free = [site for site in built_level.free_sites if site not in placements[-1]]
        options = [kept + dice.sample(free, min(count, len(free))) for _ in range(GLANCES)]
        scored = [
            (built_level.score(each).value, each) for each in options if built_level.within_limits(each)
        ]
        # It stays under two stars, so that copying it wins nothing.
        modest = [(score, each) for score, each in scored if least < score < built_level.star_scores[1]]
        if modest:
            placements.append(max(modest)[1])

    at_once = -(-built_level.max_sensors // MOST_ADDITIONS)
    for _ in range(min(MOST_ADDITIONS, built_level.max_sensors)):
        move(placements[-1], at_once, least=-1)
    for _ in range(SWAPS):
        if now := placements[-1]:
            move(dice.sample(now, len(now) - 1), 1, least=built_level.score(now).value)
    return placements


def _frame(built_level: scoring.Level, sensors: list[str]) -> BotFrame:
    score = built_level.score(sensors)
    outcomes = describe_outcomes(score)["outcomes"]
    return {"sensors": sensors, "score": float(score.value), "outcomes": outcomes}
