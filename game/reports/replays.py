"""A run, move by move."""

import math

from django.db.models import F, Q
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from game.common.templatetags.ui import PERCENT_SIGN, percent
from game.levels.computing import compute
from game.play.models import Run
from game.reports import charts
from game.reports.figures import GOAL
from game.reports.frames import looks
from game.reports.protocol import ReplayFrame, ReplayMove

PAGE_LENGTH = 40
MOVES_DRAWN = 400


def frames(run: Run, page: int) -> list[ReplayFrame]:
    """A move that was never submitted shows the last scored map, so that a replay is no free evaluation."""
    before = page * PAGE_LENGTH
    moves = list(run.moves.filter(number__gt=before, number__lte=before + PAGE_LENGTH).order_by("number"))
    if not moves:
        return []
    earlier = run.moves.filter(number__lte=before).order_by("-number").values_list("sensors", flat=True)
    previous, scored = earlier.first() or [], earlier.filter(score__isnull=False).first() or []
    began = run.moves.earliest("number").at
    described: list[ReplayMove] = []
    placements = []
    for move in moves:
        scored = scored if move.score is None else move.sensors
        placements.append(scored)
        described.append(
            {
                "number": move.number,
                "seconds": (move.at - began).total_seconds(),
                "sensors": move.sensors,
                "added": [site for site in move.sensors if site not in previous],
                "removed": [site for site in previous if site not in move.sensors],
                "score": move.score,
                "stars": run.revision.stars(move.score) if move.counts else 0,
                "counts": move.counts,
                "is_best": move.is_best,
            }
        )
        previous = move.sensors
    shown = compute(run.revision, looks, placements)
    return [{**move, **look} for move, look in zip(described, shown, strict=True)]


def best_move(run: Run) -> int | None:
    return run.moves.filter(is_best=True).order_by("-number").values_list("number", flat=True).first()


def course_chart(run: Run) -> SafeString:
    """It lies above the slider, and shares its scale."""
    stride = max(1, math.ceil(run.evaluations / MOVES_DRAWN))
    kept = Q(is_best=True) | Q(number=F("number") - F("number") % stride)
    moves = run.moves.filter(kept, score__isnull=False).order_by("number")
    points = [(number, score or 0) for number, score in moves.values_list("number", "score")]
    description = _("The score after each move. The best was %(best)s.") % {"best": percent(run.best_score)}
    scores = charts.Axis(0, 100, [(score, f"{score}{PERCENT_SIGN}") for score in (0, 50, 100)])
    chart = charts.Chart(description, charts.Axis(1, run.version), scores, "low")
    chart.level(run.revision.goal, GOAL, _("Goal: %(score)s") % {"score": percent(run.revision.goal)})
    chart.line(points, "ink-1")
    chart.dots([point for point in points if point[1] == run.best_score][:1], "ink-1")
    return chart.render()
