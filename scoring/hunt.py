"""The leak hunt: hide an event, show what the player's sensors read, and judge where the player digs.

`Clues` and `Trial` follow from the readings alone and may go to the player at once. `Hidden`, its seed and
the `Result` give the answer away.
"""

import math
import random
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations

from scoring.hunt_events import BIAS_SHARE, event
from scoring.hunt_events import Hidden as Hidden
from scoring.hunt_route import Point, WaysTo
from scoring.level import Level
from scoring.level_settings import shown
from scoring.messages import ScoringError, gettext_noop
from scoring.rules.base import Floats
from scoring.rules.contamination import NOT_REACHED, Contamination
from scoring.rules.flow import Flow
from scoring.rules.flow_matching import MAX_COMBINATIONS, MAX_LEAKS, share_named

REPAIR_HOURS = 4.0  # to get there, dig and shut the leak off
SEARCH_SPEED = 200.0  # metres of pipe that a crew listens along in an hour
HALVING_SHARE = 0.2  # the points halve with every such share of a blind guess's distance
DRAWS = 200  # tries to find an event that the sensors notice
PICKY_DRAWS = 4  # must also be plausible; with more, a level with few such leaks would repeat them


@dataclass(frozen=True)
class Clues:
    """Readings are in the rule's unit; for a contaminant, the model's hour of the alarm, or None."""

    readings: Mapping[str, float | None]  # by site, installed sensors first
    unit: str
    noticed: bool  # whether any sensor shows anything
    digs: int  # how many places to name
    biased: bool  # whether one of the meters is off


@dataclass(frozen=True)
class Trial:
    """What the model says the sensors would read if the event were at the places tried."""

    readings: Mapping[str, float | None]
    fit: float  # 0 to 1; 1 for the very readings


@dataclass(frozen=True)
class Route:
    dug: str
    place: str  # where the event really was
    metres: float  # where no pipes connect the two, the length of the whole network
    nodes: tuple[str, ...]  # on the way, in order
    links: tuple[str, ...]


@dataclass(frozen=True)
class Match:
    """Where a method would have sent the crew."""

    suspects: tuple[str, ...]
    share: float  # of the true places, how many it names


@dataclass(frozen=True)
class Result:
    routes: tuple[Route, ...]  # one for each dig
    points: int  # 0 to 100; 100 only if every dig hits
    metres: float  # all routes together
    share: float  # Shiddiqi et al.'s score: 1, n/m or 0
    hours: float  # until the last place is found and shut off
    litres: float  # lost meanwhile; for a contaminant, drawn before the first alarm
    matches: Mapping[str, Match]  # "readings"; with flow meters "naive" and, for at most 10, "voting"
    biased_sensor: str | None
    start: int | None  # the hour at which a contamination began


def most_leaks(level: Level) -> int:
    """How many leaks can spring at once. Only flow meters take more than one, or a bias."""
    if not isinstance(level.rule, Flow):
        return 1
    junctions = len(level.rule.targets)
    return max(n for n in range(1, MAX_LEAKS + 1) if 0 < math.comb(junctions, n) <= MAX_COMBINATIONS)


def hide(
    level: Level, seed: int, *, leaks: int = 1, biased: bool = False, noticed_by: Sequence[str] | None = None
) -> Hidden:
    """The same seed hides the same event from everybody.

    With `noticed_by`, a player's sensors, it is one that they notice, if such a one can be found.
    """
    if not 1 <= leaks <= most_leaks(level):
        template = gettext_noop("On this level, between 1 and %(most)s leaks can spring at once.")
        raise ScoringError(template, most=most_leaks(level))
    if biased and not isinstance(level.rule, Flow):
        raise ScoringError(gettext_noop("Only a flow meter can be biased."))
    dice = random.Random(seed)
    sensors = [] if noticed_by is None else level.indices(noticed_by)
    for draw in range(DRAWS):
        hidden = _draw(level, dice, leaks, biased)
        if draw < PICKY_DRAWS and not _is_plausible(level, hidden):
            continue
        if not sensors or event(level, sensors, hidden).noticed():
            break
    return hidden


def clues(level: Level, sensors: Sequence[str], hidden: Hidden) -> Clues:
    happening = event(level, level.indices(sensors), hidden)
    readings = happening.readings()
    # A biased meter shows something even when no leak is felt, and nobody can tell the two apart.
    noticed = bool(readings.any()) if hidden.bias else happening.noticed()
    by_site = _by_site(level, sensors, readings)
    return Clues(by_site, level.rule.unit, noticed, len(hidden.places), bool(hidden.bias))


def trial(level: Level, sensors: Sequence[str], hidden: Hidden, places: Sequence[str]) -> Trial:
    """Try a guess on the model. With several leaks, fewer places than leaks may be tried."""
    _check_places(level, places, 1, len(hidden.places))
    happening = event(level, level.indices(sensors), hidden)
    readings = happening.readings_if([level.rule.targets.index(place) for place in places])
    return Trial(_by_site(level, sensors, readings), happening.fit(readings))


def dig(level: Level, sensors: Sequence[str], hidden: Hidden, places: Sequence[str]) -> Result:
    """Several digs are paired with the leaks so that the crews walk least."""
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
        start=hidden.start if isinstance(rule, Contamination) else None,
    )


def _draw(level: Level, dice: random.Random, leaks: int, biased: bool) -> Hidden:
    # Only `random()` is promised to give the same numbers in every Python version.
    left = list(level.rule.targets)
    places = tuple(left.pop(int(dice.random() * len(left))) for _ in range(leaks))
    if isinstance(level.rule, Contamination):
        return Hidden(places, start=level.rule.starts[int(dice.random() * len(level.rule.starts))])
    if not biased:
        return Hidden(places)
    bias = math.copysign(BIAS_SHARE * level.settings["leak"]["flow"], dice.random() - 0.5)
    return Hidden(places, bias=bias, biased_draw=dice.random())


def _is_plausible(level: Level, hidden: Hidden) -> bool:
    """The model forces the whole leak through the thinnest pipe, with drops that no gauge could read."""
    rule = level.rule
    if isinstance(rule, Flow | Contamination):
        return True
    drop = rule.explain([], rule.targets.index(hidden.places[0])).effect.max()
    return bool(drop <= max(node.pressure for node in level.network.nodes))


def _by_site(level: Level, sensors: Sequence[str], readings: Floats) -> dict[str, float | None]:
    alarms = isinstance(level.rule, Contamination)
    return {
        site: None if alarms and reading == NOT_REACHED else round(reading, 6) + 0.0  # never "-0.0"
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
