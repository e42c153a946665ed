"""Chance and geometry that come out the same on every machine.

Python promises a stable stream only from `Random.random`. IEEE 754 fixes the last digit of + − × ÷ and the square
root, but not of a platform's sine or power. So a town's network is made from those few alone.
"""

import math
import random
from collections.abc import Iterable, Sequence
from typing import TypeVar

from scoring.scenery import Point

T = TypeVar("T")


class Dice:
    def __init__(self, *seed: object) -> None:
        self._random = random.Random(" ".join(map(str, seed)))

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._random.random()

    def whole(self, low: int, high: int) -> int:
        """Both ends can come up."""
        return low + int((high - low + 1) * self._random.random())

    def chance(self, share: float) -> bool:
        return self._random.random() < share

    def one_of(self, choices: Sequence[T]) -> T:
        return choices[self.whole(0, len(choices) - 1)]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        return sorted(items, key=lambda _item: self._random.random())


def sine(turns: float) -> float:
    """Of an angle in whole turns, by Bhaskara's formula, which is right to two decimals."""
    half = 2 * (turns - math.floor(turns))
    arch = (half % 1) * (1 - half % 1)
    return (16 if half < 1 else -16) * arch / (5 - 4 * arch)


def heading(turns: float) -> Point:
    return sine(turns + 0.25), sine(turns)


def distance(a: Point, b: Point) -> float:
    east, north = a[0] - b[0], a[1] - b[1]
    return math.sqrt(east * east + north * north)


def direction(start: Point, end: Point) -> Point:
    length = distance(start, end) or 1
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def moved(point: Point, way: Point, by: float) -> Point:
    return point[0] + way[0] * by, point[1] + way[1] * by


def whole_metres(point: Point) -> Point:
    return round(point[0]), round(point[1])


class Waves:
    """A smooth surface between −1 and 1, whose hills lie about `length` apart."""

    def __init__(self, dice: Dice, length: float) -> None:
        self._waves = [
            (heading(dice.between(0, 1)), length * dice.between(0.7, 1.4), dice.between(0, 1))
            for _ in range(3)
        ]

    def __call__(self, point: Point) -> float:
        # Not `sum`, which rounds differently since Python 3.12.
        height = 0.0
        for (east, north), length, phase in self._waves:
            height += sine((point[0] * east + point[1] * north) / length + phase)
        return height / len(self._waves)
