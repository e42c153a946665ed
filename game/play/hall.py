"""The hall of fame: each level's board and the overall table. Neither holds a placement."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from game.database.compiled import CompiledQuery
from game.levels.access import current_revision, playable_levels
from game.levels.models import Revision
from game.play.hall_scopes import ALL_TIME, Scope, week_start
from game.play.models import Move, Run
from game.play.protocol import HallMessage, HallRow
from leaderboard.ranking import Result, rank
from leaderboard.totals import add_up

TOP = 20
_WHO = ("revision_id", "player_id", "player__nickname", "player__is_bot")


def hall_topic(revision_id: int) -> str:
    return f"hall.{revision_id}"


@dataclass(frozen=True)
class Hall:
    rows: dict[int, HallRow]  # by player, best first

    @cached_property
    def _top(self) -> list[tuple[int, HallRow]]:
        return list(self.rows.items())[:TOP]

    def seen_by(self, player_id: int | None) -> HallMessage:
        top = [row | {"own": True} if entrant == player_id else row for entrant, row in self._top]
        own = self.rows.get(player_id) if player_id else None
        return {"type": "hall", "top": top, "own": own and own | {"own": True}, "players": len(self.rows)}


def listed_runs() -> QuerySet[Run]:
    """The runs that give stars and places."""
    return Run.objects.filter(is_listed=True, best_score__isnull=False, player__is_active=True)


_record_apart_from = CompiledQuery(
    lambda run_id, revision_id: (
        listed_runs()
        .filter(revision_id=revision_id)
        .exclude(pk=run_id)
        .order_by("-best_score", "best_count", "best_is_aided", "best_at")[:1]
    )
)


def level_hall(revision: Revision, scope: Scope = ALL_TIME) -> Hall:
    results, names = _results([revision], scope)
    return Hall(
        {
            result.entrant: {
                "rank": place,
                "name": names[result.entrant][0],
                "bot": names[result.entrant][1],
                "score": result.score,
                "sensors": result.used,
                "stars": revision.stars(result.score),
                "aided": result.aided,
            }
            for place, result in enumerate(rank(results[revision.pk]), start=1)
        }
    )


def overall_revisions() -> list[Revision]:
    """Only shipped levels count, so that nobody can publish an easy level to climb the table."""
    return [current_revision(level) for level in playable_levels(None).filter(is_shipped=True)]


def overall_hall(scope: Scope = ALL_TIME) -> Hall:
    revisions = overall_revisions()
    results, names = _results(revisions, scope)
    stars: dict[int, int] = defaultdict(int)
    for revision in revisions:
        for result in rank(results[revision.pk]):
            stars[result.entrant] += revision.stars(result.score)
    totals = add_up((results[revision.pk], revision.best_known) for revision in revisions)
    return Hall(
        {
            total.entrant: {
                "rank": place,
                "name": names[total.entrant][0],
                "bot": names[total.entrant][1],
                "points": total.points,
                "levels": total.boards,
                "stars": stars[total.entrant],
            }
            for place, total in enumerate(totals, start=1)
        }
    )


def takes_record(run: Run) -> bool:
    """Whether this run's best meets the goal and beats a record that somebody else holds."""
    if run.best is None or not run.revision.stars(run.best_score):
        return False
    holder = _record_apart_from.first(run.pk, run.revision_id)
    return holder is not None and holder.player_id != run.player_id and run.best.improves_on(holder.best)


def _results(
    revisions: list[Revision], scope: Scope
) -> tuple[dict[int, list[Result[int]]], dict[int, tuple[str, bool]]]:
    runs = listed_runs().filter(revision__in=revisions)
    if scope.circle:
        runs = runs.filter(player__in=scope.circle.players)
    bests = runs.filter(best_at__gte=week_start()) if scope.is_weekly else runs
    rows: Iterable[tuple[Any, ...]] = bests.values_list(
        *_WHO, "best_score", "best_count", "best_at", "best_is_aided"
    )
    if scope.is_weekly:
        rows = [*rows, *_bests_of_the_week(runs)]
    results: dict[int, list[Result[int]]] = defaultdict(list)
    names = {}
    for revision_id, player_id, nickname, is_bot, *best in rows:
        results[revision_id].append(Result(player_id, *best))
        names[player_id] = nickname, is_bot
    return results, names


def _bests_of_the_week(runs: QuerySet[Run]) -> Iterable[tuple[Any, ...]]:
    """Of the runs whose best is older. Their players take part with whatever they have placed since Monday."""
    monday = week_start()
    moves = Move.objects.filter(run=OuterRef("pk"), at__gte=monday, counts=True, score__gt=0)
    best = moves.order_by("-score", "sensor_count", "at").values("pk")[:1]
    move_ids = (
        runs.filter(best_at__lt=monday, moved_at__gte=monday).annotate(move=Subquery(best)).values("move")
    )
    who = (f"run__{name}" for name in _WHO)
    return Move.objects.filter(pk__in=move_ids).values_list(
        *who, "score", "sensor_count", "at", "run__is_aided"
    )
