"""The principles that a hint can name."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Protocol, runtime_checkable


class Tip(StrEnum):
    """A principle that applies to the placement. The rules' scripts hold the words."""

    FIRST_SENSOR = "first-sensor"  # nothing is placed yet
    USE_MORE = "use-more"  # another sensor is allowed, and would raise the score
    IDLE_SENSOR = "idle-sensor"  # one sensor adds next to nothing
    REACH_UNSEEN = "reach-unseen"  # most of what is missed is not noticed at all
    TELL_APART = "tell-apart"  # most of what is missed is noticed, but looks like something else
    NOTHING_MISSED = "nothing-missed"
    # Only `Rule.advice` gives the following.
    AVOID_NOISE = "avoid-noise"  # a sensor sits where the pressure is restless
    SEEK_SENSITIVITY = "seek-sensitivity"  # sensitivity is the weaker part
    SPREAD_OUT = "spread-out"  # spread is the weaker part
    METER_LOOPS = "meter-loops"  # a meter sits on a branch, where it only says yes or no
    GO_DOWNSTREAM = "go-downstream"  # the blind spot is the worst part
    CATCH_EARLY = "catch-early"  # consumption is the worst part
    SHARE_PATHS = "share-paths"  # localisation is the worst part


@runtime_checkable
class Advising(Protocol):
    """A rule with principles of its own. Every `Rule` has this method."""

    def advice(self, sensors: Sequence[int], movable: Sequence[int]) -> Tip | None:
        """A tip for `sensors`, of which the player may move the `movable` ones."""
