"""The hall of fame: each level's board and the overall table. Neither holds a placement."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet

from game.database.compiled import CompiledQuery
from game.levels.access import current_revision, playable_levels
from game.levels.models import Revision
from game.play.models import Run
from game.play.protocol import HallMessage, HallRow
from leaderboard.ranking import Result, rank
from leaderboard.totals import add_up

TOP = 20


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


def level_hall(revision: Revision) -> Hall:
    results, names = _results([revision])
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


def overall_hall() -> Hall:
    revisions = overall_revisions()
    results, names = _results(revisions)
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


def _results(revisions: list[Revision]) -> tuple[dict[int, list[Result[int]]], dict[int, tuple[str, bool]]]:
    rows = (
        listed_runs()
        .filter(revision__in=revisions)
        .values_list(
            *("revision_id", "player_id", "player__nickname", "player__is_bot"),
            *("best_score", "best_count", "best_at", "best_is_aided"),
        )
    )
    results: dict[int, list[Result[int]]] = defaultdict(list)
    names = {}
    for revision_id, player_id, nickname, is_bot, *best in rows:
        results[revision_id].append(Result(player_id, *best))
        names[player_id] = nickname, is_bot
    return results, names
