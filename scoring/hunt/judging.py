"""Hides an event, gives its clues, and judges guesses and digs."""

import random
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Annotated

from scoring.hunt.route import Point, WaysTo
from scoring.level import Level
from scoring.messages import ScoringError, gettext_noop, shown
from scoring.rules.base import Event, Feature, Floats, Hidden, Rule
from scoring.rules.events import share_named

REPAIR_HOURS = 4.0  # to get there, dig and shut the leak off
SEARCH_SPEED = 200.0  # metres of pipe that a crew listens along in an hour
HALVING_SHARE = 0.2  # the points halve with every such share of a blind guess's distance
DRAWS = 200  # tries to find an event that the sensors notice
# The first tries also ask for a plausible event. With more of them, a level with few such events would repeat them.
PICKY_DRAWS = 4


@dataclass(frozen=True)
class Clues:
    """What the sensors show of the hidden event. A contaminant's reading is the model's hour of the alarm."""

    readings: Annotated[
        Mapping[str, float | None], "by site, installed sensors first; no value without an alarm"
    ]
    unit: Annotated[str, "of the readings"]
    noticed: Annotated[bool, "whether any sensor shows anything"]
    digs: Annotated[int, "how many places to name"]
    biased: Annotated[bool, "whether one of the meters is off"]


@dataclass(frozen=True)
class Trial:
    """What the model says the sensors would read if the event were at the places tried."""

    readings: Mapping[str, float | None]
    fit: float  # 0 to 1; 1 for the very readings


@dataclass(frozen=True)
class Route:
    """The way along the pipes from a dig to the event."""

    dug: Annotated[str, "where the player dug"]
    place: Annotated[str, "where the event really was"]
    metres: Annotated[float, "where no pipes connect the two, the length of the whole network"]
    nodes: Annotated[tuple[str, ...], "those on the way, in order"]
    links: Annotated[tuple[str, ...], "those on the way, in order"]


@dataclass(frozen=True)
class Match:
    """Where a method would have sent the crew."""

    suspects: Annotated[tuple[str, ...], "the targets that it names"]
    share: Annotated[float, "how many of the true places it names, from 0 to 1"]


@dataclass(frozen=True)
class Result:
    """How a dig went."""

    routes: Annotated[tuple[Route, ...], "one for each dig"]
    points: Annotated[int, "0 to 100; 100 only if every dig hits"]
    metres: Annotated[float, "all routes together"]
    share: Annotated[float, "Shiddiqi et al.'s score: 1, n/m or 0"]
    hours: Annotated[float, "until the last place is found and shut off"]
    litres: Annotated[float, "lost meanwhile; for a contaminant, drawn before the first alarm"]
    matches: Annotated[
        Mapping[str, Match], "`readings`; with flow meters `naive` and, for up to 10, `voting`"
    ]
    biased_sensor: Annotated[str | None, "the meter that was off"]
    start: Annotated[int | None, "the hour at which a contamination began"]


def require_hunt(rule: Rule | type[Rule]) -> None:
    """Raises ScoringError unless `rule` has a hunt."""
    if Feature.HUNT not in rule.supports:
        raise ScoringError(gettext_noop("Levels with the rule %(rule)s have no leak hunt."), rule=rule.name)


def most_leaks(level: Level) -> int:
    """How many leaks can spring at once on `level`."""
    return level.rule.most_leaks()


def hide(
    level: Level, seed: int, *, leaks: int = 1, biased: bool = False, noticed_by: Sequence[str] | None = None
) -> Hidden:
    """Hide an event on `level`. The same `seed` hides the same one from everybody.

    `leaks` is how many spring at once, and with `biased` one meter is off. With `noticed_by`, a player's
    sensors, the event is one that they notice, if such a one can be found. Raises ScoringError.
    """
    require_hunt(level.rule)
    if not 1 <= leaks <= most_leaks(level):
        template = gettext_noop("On this level, between 1 and %(most)s leaks can spring at once.")
        raise ScoringError(template, most=most_leaks(level))
    if biased and Feature.BIASED_METER not in level.rule.supports:
        raise ScoringError(gettext_noop("Only a flow meter can be biased."))
    dice = random.Random(seed)
    sensors = [] if noticed_by is None else level.indices(noticed_by)
    for draw in range(DRAWS):
        hidden = _draw(level, dice, leaks, biased)
        happening = event(level, sensors, hidden)
        if draw < PICKY_DRAWS and not happening.is_plausible(level.network):
            continue
        if not sensors or happening.noticed():
            break
    return hidden


def clues(level: Level, sensors: Sequence[str], hidden: Hidden) -> Clues:
    """What the player's `sensors` on `level`, and the installed ones, read of the `hidden` event."""
    happening = event(level, level.indices(sensors), hidden)
    readings = happening.readings()
    # A biased meter shows something even when no leak is felt, and nobody can tell the two apart.
    noticed = bool(readings.any()) if hidden.bias else happening.noticed()
    by_site = _by_site(level, sensors, happening, readings)
    return Clues(by_site, level.rule.unit, noticed, len(hidden.places), bool(hidden.bias))


def trial(level: Level, sensors: Sequence[str], hidden: Hidden, places: Sequence[str]) -> Trial:
    """What `sensors` on `level` would read if the `hidden` event were at `places`, and how well that fits.

    With several leaks, fewer places than leaks may be tried.
    """
    _check_places(level, places, 1, len(hidden.places))
    happening = event(level, level.indices(sensors), hidden)
    readings = happening.readings_if([level.rule.targets.index(place) for place in places])
    return Trial(_by_site(level, sensors, happening, readings), happening.fit(readings))


def dig(level: Level, sensors: Sequence[str], hidden: Hidden, places: Sequence[str]) -> Result:
    """Judge digs at `places` for the `hidden` event, which `sensors` on `level` have watched.

    Several digs are paired with the leaks so that the crews walk least.
    """
    _check_places(level, places, len(hidden.places), len(hidden.places))
    rule = level.rule
    happening = event(level, level.indices(sensors), hidden)
    ways = {place: WaysTo(level.network, (rule.target_element, place)) for place in hidden.places}
    pairings = (
        tuple(_route(level, dug, place, ways[place]) for dug, place in zip(places, order, strict=True))
        for order in permutations(hidden.places)
    )
    routes = min(
        pairings,
        key=lambda routes: (round(sum(r.metres for r in routes), 3), sum(r.dug != r.place for r in routes)),
    )
    hours = [REPAIR_HOURS + route.metres / SEARCH_SPEED for route in routes]
    share = share_named(happening.targets, [rule.targets.index(place) for place in places])
    points = round(statistics.fmean(_points(level, route, ways[route.place]) for route in routes))
    biased = happening.biased_sensor()
    return Result(
        routes=routes,
        points=100 if share == 1 else min(points, 99),
        metres=sum(route.metres for route in routes),
        share=share,
        hours=max(hours),
        litres=happening.litres(hours),
        matches={
            method: Match(tuple(rule.targets[t] for t in named), share_named(happening.targets, named))
            for method, named in happening.suspects().items()
        },
        biased_sensor=None if biased is None else rule.sites[biased],
        start=happening.starting_hour(),
    )


def event(level: Level, sensors: list[int], hidden: Hidden) -> Event:
    """How the `hidden` event shows on `level` at `sensors`, which are indices of the rule's sites."""
    return level.rule.event(sensors, hidden)


def _draw(level: Level, dice: random.Random, leaks: int, biased: bool) -> Hidden:
    # Only `random()` is promised to give the same numbers in every Python version.
    left = list(level.rule.targets)
    places = tuple(left.pop(int(dice.random() * len(left))) for _ in range(leaks))
    return level.rule.hide_at(places, dice, biased)


def _by_site(
    level: Level, sensors: Sequence[str], happening: Event, readings: Floats
) -> dict[str, float | None]:
    return {
        site: None
        if happening.is_silent(reading)
        else round(reading, 6) + 0.0  # adding 0 turns -0.0 into 0.0
        for site, reading in zip((*level.installed, *sensors), readings.tolist(), strict=True)
    }


def _check_places(level: Level, places: Sequence[str], least: int, most: int) -> None:
    for place in places[:most]:
        if place not in level.rule.targets:
            template = gettext_noop("%(place)s is not one of the places that this level searches.")
            raise ScoringError(template, place=shown(place))
    if not least <= len(places) <= most or len(set(places)) < len(places):
        template = gettext_noop("Name one place for each leak, and none twice. Leaks: %(count)s.")
        raise ScoringError(template, count=most)


def _route(level: Level, dug: str, place: str, ways: WaysTo) -> Route:
    start: Point = (level.rule.target_element, dug)
    way = ways.way_from(start)
    return Route(
        dug,
        place,
        ways.metres[start] if way else sum(link.length for link in level.network.links),
        nodes=tuple(name for element, name in way if element == "node"),
        links=tuple(name for element, name in way if element == "link"),
    )


def _points(level: Level, route: Route, ways: WaysTo) -> float:
    """Scaled to the level, so that a blind guess earns about as little in a village as in a city."""
    points = ((level.rule.target_element, target) for target in level.rule.targets)
    blind_guess = statistics.fmean(ways.metres[point] for point in points if point in ways.metres)
    return float(100 * 0.5 ** (route.metres / max(HALVING_SHARE * blind_guess, 1)))
