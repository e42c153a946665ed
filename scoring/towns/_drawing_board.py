"""A town before any simulation. All of it follows from the seed by portable arithmetic."""

from dataclasses import dataclass

from scoring.scenery import Scenery
from scoring.towns._houses import build_houses, junction_id
from scoring.towns._mains import lay_mains
from scoring.towns._names import name_town
from scoring.towns._portable import Dice, Waves
from scoring.towns._streets import PATTERNS, plan_streets
from scoring.towns._waterworks import write_inp
from scoring.towns.tiers import Tier
from scoring.towns.turns import FEWEST_TARGETS

FEWEST_DEAD_ENDS = 6
PRICES = (2_500, 4_000, 6_000)  # of a sensor in soft ground, under paving and in rock


@dataclass(frozen=True)
class Blueprint:
    name: str
    pattern: str
    inp: str
    scenery: Scenery
    prices: dict[str, int]  # by junction


def draw_town(dice: Dice, tier: Tier) -> Blueprint:
    """A layout with too few long dead ends is no puzzle. It is discarded here, where no solver's digit decides."""
    name, pattern_name = name_town(dice), dice.one_of(list(PATTERNS))
    pattern = PATTERNS[pattern_name]
    while True:
        plan = plan_streets(dice, pattern, dice.whole(*tier.junctions))
        mains = lay_mains(dice, pattern, plan, tier.sources, tier.loops)
        if sum(length >= FEWEST_TARGETS for length in mains.dead_end_lengths()) >= FEWEST_DEAD_ENDS:
            break
    piped = set(mains.edges)
    buildings = build_houses(dice, plan, mains.edges)
    streets = [edge for edge in plan.edges if edge in piped or dice.chance(pattern.open_streets)]
    scenery = Scenery(
        streets=tuple((plan.corners[a], plan.corners[b]) for a, b in streets),
        buildings=tuple(buildings),
        water=tuple(plan.water),
        green=tuple(plan.green),
    )
    hardness = Waves(dice, 900)
    softest_first = sorted(range(len(plan.corners)), key=lambda corner: hardness(plan.corners[corner]))
    prices = {
        junction_id(corner): PRICES[max(0, 4 * place // len(softest_first) - 1)]
        for place, corner in enumerate(softest_first)
    }
    return Blueprint(name, pattern_name, write_inp(dice, name, plan, mains, buildings), scenery, prices)
