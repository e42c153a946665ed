"""One rating with its uncertainty, by Weng and Lin's Bradley-Terry update in OpenSkill.

The scale is that of chess: of two settled players 200 apart, the stronger wins three games in four.
"""

import bisect
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from openskill.models import BradleyTerryFull

START = 800.0
START_DEVIATION = 250.0
SETTLED_DEVIATION = 110.0  # above it, a rating is provisional
NEWCOMER_DEVIATION = 200.0  # above it, a rating says too little to measure anybody else by
NEWCOMER_BAND = 50.0  # how far from START games against newcomers can take a rating
LUCK = 120.0  # the spread of a player's form from game to game
DRIFT = 20.0  # added to the uncertainty before each game, so that a rating follows a player who learns
MOST_OPPONENTS = 7


def _undamped(*_arguments: Any) -> float:
    """OpenSkill's default lets the uncertainty fall so slowly that a rating would stay provisional for weeks."""
    return 1.0


_model = BradleyTerryFull(mu=START, sigma=START_DEVIATION, beta=LUCK, tau=0.0, gamma=_undamped)


@dataclass(frozen=True, slots=True)
class Rating:
    value: float = START
    deviation: float = START_DEVIATION  # one standard deviation

    @property
    def is_provisional(self) -> bool:
        return self.deviation > SETTLED_DEVIATION

    @property
    def is_newcomer(self) -> bool:
        return self.deviation > NEWCOMER_DEVIATION


@dataclass(frozen=True, slots=True)
class Finisher:
    rating: Rating
    place: int  # the lower wins, and equal places draw


def fixed(value: float) -> Rating:
    """A bot's rating, which anchors the scale."""
    return Rating(value, 1.0)


def rate(own: Finisher, others: Sequence[Finisher], yardstick: Sequence[Finisher] = ()) -> Rating:
    """The rating of `own` after one game against `others`.

    People can lose on purpose, and bots cannot. With a `yardstick` of bots that had the same task, the rating moves
    only where a game against those would have moved it too, and no further.
    """
    new = _newcomers_apart(own, others)
    if not yardstick:
        return new
    return Rating(median([own.rating.value, new.value, _update(own, yardstick).value]), new.deviation)


def nearest_opponents(finishers: Sequence[Finisher]) -> list[list[Finisher]]:
    """For each of `finishers`, the others to rate them against.

    In a large room those are the nearest in rating, or one lucky game would count a hundred times.
    """
    if len(finishers) <= MOST_OPPONENTS + 1:
        return [[other for other in finishers if other is not own] for own in finishers]
    known = sorted(
        (each for each in finishers if not each.rating.is_newcomer), key=lambda each: each.rating.value
    )
    values = [each.rating.value for each in known]

    def nearest(own: Finisher) -> list[Finisher]:
        middle = bisect.bisect(values, own.rating.value)
        around = known[max(0, middle - MOST_OPPONENTS - 1) : middle + MOST_OPPONENTS + 1]
        around.sort(key=lambda other: abs(other.rating.value - own.rating.value))
        return [other for other in around if other is not own][:MOST_OPPONENTS]

    return list(map(nearest, finishers))


def places(scores: Sequence[float]) -> list[int]:
    """From 1, for each of `scores`. The highest wins, and equal scores share a place."""
    ascending = sorted(scores)
    return [1 + len(scores) - bisect.bisect(ascending, score) for score in scores]


def _newcomers_apart(own: Finisher, others: Sequence[Finisher]) -> Rating:
    """Anybody can make newcomers, so they count only where there is nobody else, and only within a narrow band."""
    if known := [other for other in others if not other.rating.is_newcomer]:
        return _update(own, known)
    value = own.rating.value
    low, high = START - NEWCOMER_BAND, START + NEWCOMER_BAND
    if not others or abs(value - START) > NEWCOMER_BAND:
        return own.rating
    return Rating(min(high, max(low, _update(own, others).value)), own.rating.deviation)


def _update(own: Finisher, others: Sequence[Finisher]) -> Rating:
    """One opponent after another, as in a tournament. All at once, a wide uncertainty would overshoot."""
    deviation = min(START_DEVIATION, (own.rating.deviation**2 + DRIFT**2) ** 0.5)
    rating = _model.rating(own.rating.value, deviation)
    for other in sorted(others, key=lambda other: -abs(other.rating.value - own.rating.value)):
        opponent = _model.rating(other.rating.value, other.rating.deviation)
        [[rating], _opponent] = _model.rate([[rating], [opponent]], ranks=[own.place, other.place])
    return Rating(rating.mu, rating.sigma)
