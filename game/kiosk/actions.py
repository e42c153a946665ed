"""Making and revoking kiosks, and a visit from its start to the visitor's own phone."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.achievements.actions import award
from game.achievements.kinds import PERFECT_HUNT
from game.common.errors import Refusal
from game.common.throttle import Throttle
from game.kiosk.models import ARENA, Kiosk, Visit
from game.kiosk.referee import GAME_SECONDS
from game.levels.access import current_revision, playable_level
from game.levels.models import Level
from game.play.actions import free_run
from game.play.changes import Change
from game.play.models import Run
from game.play.moves import apply_changes
from game.players.actions import create_guest, delete_player
from game.players.models import Player, new_token
from game.players.nicknames import clean_nickname

MAX_KIOSKS = 50  # of each host
ABANDONED_AFTER = timedelta(hours=1)
NAMES_KEPT = timedelta(days=30)

start_throttle = Throttle(burst=100, per_second=1)  # by kiosk, whose link many screens may share


def create_kiosk(host: Player, *, name: str, level: Level, language: str) -> Kiosk:
    if host.kiosks.count() >= MAX_KIOSKS:
        raise Refusal("too_many", _("You can have at most %(limit)s kiosks."), limit=MAX_KIOSKS)
    return host.kiosks.create(name=name, level=level, language=language)


@transaction.atomic
def revoke_kiosk(kiosk: Kiosk) -> None:
    forget_visitors(kiosk.visits.all())
    kiosk.delete()


def remove_result(kiosk: Kiosk, visit_id: int) -> None:
    with transaction.atomic():
        forget_visitors(kiosk.visits.filter(pk=visit_id))
        kiosk.visits.filter(pk=visit_id).delete()


def start_visit(kiosk: Kiosk) -> tuple[Player, Visit]:
    """A new guest, and their three minutes."""
    start_throttle.require(kiosk.pk)
    tidy_up()
    revision = current_revision(kiosk.level)
    with transaction.atomic():
        guest = create_guest()
        closes_at = timezone.now() + timedelta(seconds=GAME_SECONDS)
        visit = kiosk.visits.create(revision=revision, closes_at=closes_at)
        # Unlisted: the hall of fame is for players who can come back to their result.
        arena = f"{ARENA}.{visit.pk}"
        visit.run = Run.objects.create(revision=revision, player=guest, arena=arena, is_listed=False)
        visit.save(update_fields=["run"])
    return guest, visit


@transaction.atomic
def finish_visit(visit: Visit) -> Visit:
    """Stop the clock, if it is still running, and note the result."""
    # The run's lock waits for the moves that are being written.
    run = Run.objects.select_for_update(no_key=True).filter(pk=visit.run_id or 0).first()
    locked = Visit.objects.select_for_update().filter(pk=visit.pk).first()
    if run is None or locked is None:
        raise Refusal("no_visit", _("This game is over. Start a new one."), status=404)
    if not locked.name:
        locked.closes_at = min(locked.closes_at, timezone.now())
        locked.score = None if run.best_score is None else max(0, round(run.best_score - run.penalty, 6))
        locked.sensors, locked.is_aided = run.best_sensors, run.is_aided
        locked.save()
    return locked


@transaction.atomic
def sign_visit(visit: Visit, name: object) -> Visit:
    """Put the result on the board. The first name stands, so that a repeated request makes no second ticket."""
    name = clean_nickname(name)
    visit = finish_visit(visit)
    if visit.score is None:
        raise Refusal("no_result", _("There is no result to put on the board."), status=409)
    if not visit.name:
        visit.name = name
        # A private level's network must not leave the kiosk.
        visit.ticket = new_token() if visit.revision.level.is_public else None
        visit.save(update_fields=["name", "ticket"])
    return visit


@transaction.atomic
def forget_visitors(visits: QuerySet[Visit]) -> None:
    """Delete these visits' guests with their games. Only results that were given a name stay."""
    for visit in visits.filter(run__isnull=False).select_related("run__player"):
        assert visit.run is not None
        if _hunted_perfectly(visit):
            Visit.objects.filter(pk=visit.pk).update(hunted_perfectly=True)
        player = visit.run.player
        Visit.objects.filter(pk=visit.pk, name="").delete()
        visit.run.delete()
        if player and player.is_guest:
            delete_player(player)


def tidy_up() -> None:
    """After screens that were switched off in mid-game, and after names that have had their time."""
    now = timezone.now()
    forget_visitors(Visit.objects.filter(closes_at__lt=now - ABANDONED_AFTER))
    Visit.objects.filter(closes_at__lt=now - NAMES_KEPT).delete()


@transaction.atomic
def take_home(visit: Visit, player: Player) -> None:
    """Play the visit's best placement in the player's own game. The kiosk gets no hold on that player."""
    playable_level(player, visit.revision.level.slug)
    if not Visit.objects.filter(pk=visit.pk, ticket__isnull=False).update(ticket=None):
        raise Refusal("no_ticket", _("This code has been used already."), status=404)
    run = free_run(player, visit.revision)
    if visit.is_aided:
        Run.objects.filter(pk=run.pk).update(is_aided=True)
    client, add, remove = f"{ARENA}.{visit.pk}", tuple(visit.sensors), tuple(run.sensors)
    change = Change(run.pk, player.pk, client, 1, timezone.now(), add=add, remove=remove)
    [answer] = apply_changes([change])
    if isinstance(answer, Refusal):
        raise answer
    if visit.revision.level.is_shipped and _hunted_perfectly(visit):
        award(player, PERFECT_HUNT)


def _hunted_perfectly(visit: Visit) -> bool:
    return visit.hunted_perfectly or bool(visit.run and visit.run.hunts.filter(points=100).exists())
