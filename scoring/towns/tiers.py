"""How large and how tangled the towns of each tier are."""

from dataclasses import dataclass
from math import inf

from scoring.messages import ScoringError, gettext_noop, shown


@dataclass(frozen=True)
class Tier:
    number: int
    title: str  # a template marked with gettext_noop
    opens_at: float  # the rating, less its uncertainty, from which players get it
    junctions: tuple[int, int]  # at least and at most
    loops: float  # for each junction
    sources: int
    sensors: int  # in a whole placement
    has_costs: bool = False


TIERS = (
    Tier(1, gettext_noop("Village"), -inf, (30, 48), 0.03, 1, 4),
    Tier(2, gettext_noop("Market town"), 800, (55, 80), 0.07, 1, 4),
    Tier(3, gettext_noop("Town"), 1000, (90, 120), 0.11, 2, 5),
    Tier(4, gettext_noop("City"), 1180, (150, 190), 0.15, 2, 6, has_costs=True),
    Tier(5, gettext_noop("Metropolis"), 1330, (250, 300), 0.2, 3, 8, has_costs=True),
)


def tier_numbered(number: object) -> Tier:
    """The tier with this `number`, counted from 1. Raises ScoringError."""
    if type(number) is not int or not 1 <= number <= len(TIERS):
        template = gettext_noop("The tier must be from 1 to %(last)s, not %(tier)s.")
        raise ScoringError(template, last=len(TIERS), tier=shown(number))
    return TIERS[number - 1]
