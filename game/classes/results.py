"""What students have reached on levels, and when.

Each run is judged by the star scores of the revision that it was played on, so editing a level takes nothing away.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Literal

from django.db.models import BooleanField, ExpressionWrapper, F, OuterRef, Q, QuerySet, Subquery

from game.levels.models import Revision
from game.play.models import Move, Run
from leaderboard.totals import share
from scoring.level import SCORE_TOLERANCE

STUCK_AFTER_ATTEMPTS = 30
TREND_PERIOD = timedelta(days=7)
STAR_FIELDS = ("goal", "two_stars", "three_stars")

Status = Literal["done", "late", "open", "missing"]


@dataclass(slots=True)
class Progress:
    """One student on one level, over all their runs that give stars."""

    score: float | None = None
    share: float = 0.0  # the score in per cent of the best known one
    earlier_share: float = 0.0  # the same, one TREND_PERIOD ago
    star_times: list[datetime] = field(default_factory=list)  # when each star was first earned
    attempts: int = 0
    attempts_since_best: int = 0
    seconds: float = 0.0
    is_recent: bool = False  # played within the last TREND_PERIOD

    @property
    def stars(self) -> int:
        return len(self.star_times)

    @property
    def gain(self) -> float:
        return self.share - self.earlier_share

    def reached_at(self, stars: int) -> datetime | None:
        return self.star_times[stars - 1] if stars <= len(self.star_times) else None

    def is_stuck(self, target_stars: int) -> bool:
        return self.attempts_since_best >= STUCK_AFTER_ATTEMPTS and self.stars < target_stars

    def status(self, target_stars: int, due_at: datetime, now: datetime) -> Status:
        if reached := self.reached_at(target_stars):
            return "done" if reached <= due_at else "late"
        return "open" if now <= due_at else "missing"


def overall_status(statuses: Collection[Status]) -> Status:
    """An assignment is as far as its weakest level."""
    order: tuple[Status, ...] = ("missing", "open", "late", "done")
    return next((status for status in order if status in statuses), "open")


def progress_by_student(
    players: Collection[int] | QuerySet[Any], level_ids: Collection[int], now: datetime
) -> dict[tuple[int, int], Progress]:
    """By player ID and level ID, for those who have made a move. Two queries."""
    revisions = Revision.objects.filter(level_id__in=level_ids).defer("variant").in_bulk()
    bests = Move.objects.filter(run=OuterRef("pk"), is_best=True)
    star_times = (
        Subquery(
            bests.filter(score__gte=OuterRef(f"revision__{name}") - SCORE_TOLERANCE)
            .order_by("number")
            .values("at")[:1]
        )
        for name in STAR_FIELDS
    )
    earlier = Subquery(bests.filter(at__lte=now - TREND_PERIOD).order_by("-number").values("score")[:1])
    is_recent = ExpressionWrapper(Q(moved_at__gt=now - TREND_PERIOD), BooleanField())
    runs = (
        Run.objects.filter(player__in=players, revision__in=list(revisions), is_listed=True, version__gt=0)
        .order_by(F("moved_at").asc(nulls_first=True))
        .values_list(
            *("player_id", "revision_id", "best_score", "evaluations", "moves_since_best", "seconds_played"),
            is_recent,
            earlier,
            *star_times,
        )
    )
    found: dict[tuple[int, int], Progress] = {}
    for player_id, revision_id, score, attempts, since_best, seconds, recent, earlier_score, *times in runs:
        revision = revisions[revision_id]
        progress = found.setdefault((player_id, revision.level_id), Progress())
        progress.attempts += attempts
        progress.seconds += seconds
        progress.attempts_since_best, progress.is_recent = since_best, recent  # of the run played last
        if score is None:
            continue
        if (run_share := share(score, revision.best_known)) > progress.share or progress.score is None:
            progress.score, progress.share = score, run_share
        progress.earlier_share = max(progress.earlier_share, share(earlier_score or 0, revision.best_known))
        progress.star_times = _earliest(progress.star_times, [time for time in times if time])
    return found


def _earliest(first: list[datetime], second: list[datetime]) -> list[datetime]:
    if not first:  # the usual case, with one run a level
        return second
    shorter, longer = (first, second) if len(first) < len(second) else (second, first)
    return [*map(min, shorter, longer), *longer[len(shorter) :]]
