"""What programs written for release 1.0.0 call. `game/_moved.py` leads here."""

from typing import Any

from game.contests.formats import Plan
from game.contests.formats.hunt import HuntPlan
from game.contests.formats.placement import PlacementPlan
from game.levels.models import Level


def round_plan(
    level: Level | None,
    seconds: int,
    *args: Any,
    leak_count: int = 1,
    has_biased_meter: bool = False,
    **options: Any,
) -> Plan:
    """`RoundPlan`, which planned a hunt when it had no level."""
    if level is None:
        return HuntPlan(seconds, options.get("is_warm_up", False), leak_count, has_biased_meter)
    return PlacementPlan(level, seconds, *args, **options)
