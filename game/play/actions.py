"""Starting runs, pinning moves, and handing runs to another account."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.levels.models import Revision
from game.play.hall import hall_topic
from game.play.models import FREE_PLAY, Move, Run
from game.players.models import Player
from game.push.hub import notify

MAX_PINS = 100
ARCHIVE = "archive.0"  # no referee, so it is closed


def aided_players(revision: Revision, player_ids: Iterable[int]) -> set[int]:
    """What a hint gave away in one run, its player still knows in the next."""
    runs = Run.objects.filter(revision=revision, player_id__in=player_ids, is_aided=True)
    return set(runs.values_list("player_id", flat=True))


def free_run(player: Player, revision: Revision) -> Run:
    defaults = {"is_aided": lambda: bool(aided_players(revision, [player.pk]))}
    return Run.objects.get_or_create(player=player, revision=revision, arena=FREE_PLAY, defaults=defaults)[0]


def lock_runs(runs: QuerySet[Run]) -> dict[int, Run]:
    """Call in a transaction, before changing or deleting several. Moves under way commit first.

    In order of ID, as a batch of moves locks them, so that the two never wait for each other.
    """
    return {run.pk: run for run in runs.order_by("pk").select_for_update(no_key=True, of=["self"])}


@transaction.atomic
def list_runs(runs: QuerySet[Run]) -> None:
    """Let runs into the hall of fame, such as a round's once its freeze is over."""
    for revision_id in {run.revision_id for run in lock_runs(runs).values()}:
        notify(hall_topic(revision_id))
    runs.update(is_listed=True)


def pin_move(run: Run, number: int, *, pinned: bool) -> None:
    if pinned and run.moves.filter(is_pinned=True).count() >= MAX_PINS:
        raise Refusal("too_many", _("You can pin at most %(limit)s placements."), limit=MAX_PINS)
    if not run.moves.filter(number=number).update(is_pinned=pinned):
        raise Refusal("not_found", _("This game has no such move."), status=404)


@transaction.atomic
def hand_over_runs(giver: Player, taker: Player) -> None:
    """Where both have played a level, the better run goes on and the other is kept closed."""
    lock_runs(Run.objects.filter(player__in=[giver, taker]))
    kept = {run.revision_id: run for run in taker.runs.filter(arena=FREE_PLAY)}
    for run in giver.runs.filter(arena=FREE_PLAY, revision_id__in=kept):
        other = kept[run.revision_id]
        closed = other if run.best and run.best.improves_on(other.best) else run
        Run.objects.filter(pk=closed.pk).update(arena=ARCHIVE)
    giver.runs.update(player=taker)
    taker.runs.filter(
        revision__in=list(taker.runs.filter(is_aided=True).values_list("revision", flat=True))
    ).update(is_aided=True)
    Move.objects.filter(player=giver).update(player=taker)
