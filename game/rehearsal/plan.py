"""What a rehearsal is asked to do."""

from dataclasses import dataclass

PICK_SECONDS, REVEAL_SECONDS = 30, 5  # in Best Spot


class RehearsalError(Exception):
    """The rehearsal could not take place, or could not go on."""


@dataclass(frozen=True)
class Plan:
    players: int
    seconds: int
    level: str = "c-town"
    processes: int = 1
    database_url: str | None = None
    redis_url: str | None = None
    drop_every: float | None = None  # the mean seconds for which a bot keeps its connections
    kill_at: tuple[float, ...] = ()  # seconds into the round
    is_cached: bool = False  # browsers that have the scripts and styles already
    seed: int = 0
    best_spot_tier: int | None = None  # plays Best Spot on a town of this tier, and no level
