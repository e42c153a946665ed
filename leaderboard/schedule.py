"""When a timed board opens, pauses, freezes and closes. It is all stored times, so it needs no timer."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

Phase = Literal["countdown", "running", "paused", "over"]


@dataclass(frozen=True, slots=True)
class Schedule:
    starts_at: datetime
    ends_at: datetime
    freezes_at: datetime | None = None
    paused_at: datetime | None = None
    pauses: tuple[tuple[datetime, datetime], ...] = ()  # those that are over

    @classmethod
    def plan(cls, starts_at: datetime, seconds: float, frozen_seconds: float = 0) -> "Schedule":
        ends_at = starts_at + timedelta(seconds=seconds)
        frozen_for = timedelta(seconds=min(frozen_seconds, seconds))
        return cls(starts_at, ends_at, ends_at - frozen_for if frozen_for else None)

    @property
    def opens_at(self) -> datetime:
        """The start of the latest stretch of play."""
        return self.pauses[-1][1] if self.pauses else self.starts_at

    @property
    def closes_at(self) -> datetime:
        return self.paused_at or self.ends_at

    @property
    def seconds(self) -> float:
        """The whole playing time, with what was added."""
        return self.elapsed(self.ends_at)

    def phase(self, now: datetime) -> Phase:
        if self.paused_at:
            return "paused"
        return "countdown" if now < self.starts_at else "running" if now < self.ends_at else "over"

    def reading(self, now: datetime) -> datetime:
        """The time on the board's own clock, which stands still in a pause and after the end."""
        return min(now, self.closes_at)

    def elapsed(self, at: datetime) -> float:
        """Seconds of play before this time."""
        paused = sum((min(end, at) - start for start, end in self.pauses if start < at), timedelta())
        return max(0.0, (at - self.starts_at - paused).total_seconds())

    def is_frozen(self, now: datetime) -> bool:
        return self.freezes_at is not None and self.freezes_at <= self.reading(now)

    def next_change(self, now: datetime) -> datetime | None:
        times = () if self.paused_at else (self.starts_at, self.freezes_at, self.ends_at)
        return min((time for time in times if time and time > now), default=None)

    def paused(self, now: datetime) -> "Schedule":
        return replace(self, paused_at=now)

    def resumed(self, now: datetime) -> "Schedule":
        assert self.paused_at is not None
        now = max(now, self.paused_at)  # another machine's clock may be ahead
        later = self.extended(now, (now - self.paused_at).total_seconds())
        return replace(later, paused_at=None, pauses=(*self.pauses, (self.paused_at, now)))

    def extended(self, now: datetime, seconds: float) -> "Schedule":
        """A freeze that has begun stays where it is, or extra time would give away what it hides."""
        delay = timedelta(seconds=seconds)
        freezes_at = self.freezes_at
        if freezes_at and not self.is_frozen(now):
            freezes_at += delay
        return replace(self, ends_at=self.ends_at + delay, freezes_at=freezes_at)

    def ended(self, now: datetime) -> "Schedule":
        ends_at = self.reading(now)
        freezes_at = self.freezes_at and min(self.freezes_at, ends_at)
        return Schedule(min(self.starts_at, ends_at), ends_at, freezes_at, None, self.pauses)
