"""The clock of a game in turns: everybody picks, then all is revealed. It is stored values, so it needs no timer."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta


@dataclass(frozen=True, slots=True)
class TurnClock:
    """Deadlines count back from `ends_at`. So moving that, for a pause or extra time, lengthens the current step."""

    turns: int
    pick_seconds: float
    reveal_seconds: float
    ends_at: datetime  # if every step took its full time
    step: int = 0  # a turn has two: picking, then the reveal
    saved_seconds: float = 0  # by steps that ended early

    @property
    def is_over(self) -> bool:
        return self.step >= 2 * self.turns

    @property
    def is_picking(self) -> bool:
        return not self.is_over and self.step % 2 == 0

    @property
    def turn(self) -> int:
        """Counted from 0."""
        return min(self.step // 2, self.turns - 1)

    @property
    def revealed(self) -> int:
        """How many turns have closed."""
        return (self.step + 1) // 2

    @property
    def step_seconds(self) -> float:
        return self.pick_seconds if self.is_picking else self.reveal_seconds

    @property
    def deadline(self) -> datetime:
        """Of the current step."""
        later_turns = (self.turns - 1 - self.turn) * (self.pick_seconds + self.reveal_seconds)
        own_reveal = self.reveal_seconds if self.is_picking else 0
        return self.ends_at - timedelta(seconds=self.saved_seconds + later_turns + own_reveal)

    def caught_up(self, now: datetime) -> "TurnClock":
        """Past every step whose deadline has come. A step never opens again."""
        clock = self
        while not clock.is_over and now >= clock.deadline:
            clock = replace(clock, step=clock.step + 1)
        return clock

    def cut_short(self, now: datetime) -> "TurnClock":
        """The current step ends now, and the next has its full time."""
        saved = max(0.0, (self.deadline - now).total_seconds())
        return replace(
            self, step=min(self.step + 1, 2 * self.turns), saved_seconds=self.saved_seconds + saved
        )
