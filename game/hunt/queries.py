"""What may be told of a hunt. Everything that names the leak passes through here."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.hunt.models import Hunt, Leak
from game.hunt.protocol import HuntMessage
from game.levels.bundles import load_built_level
from game.play.arenas import playable_run
from game.players.models import Player
from scoring.hunt import most_leaks


@dataclass(frozen=True)
class Finish:
    run_id: int
    points: int
    metres: float
    litres: float
    trials: int
    dug: list[str]
    dug_at: datetime


def no_such_hunt() -> Refusal:
    return Refusal("not_found", _("This hunt does not exist, or it is not yours."), status=404)


def playable_hunt(player: Player | None, hunt_id: int) -> Hunt:
    hunt = Hunt.objects.select_related("leak").filter(pk=hunt_id).first()
    if hunt is None:
        raise no_such_hunt()
    hunt.run = playable_run(player, hunt.run_id)
    return hunt


def describe_hunt(hunt: Hunt) -> HuntMessage:
    leak, now = hunt.leak, timezone.now()
    is_over = leak.is_revealed(now) if leak.is_shared else hunt.dug_at is not None
    built_level = load_built_level(leak.revision)
    return {
        "type": "hunt",
        "id": hunt.pk,
        "run": hunt.run_id,
        "shared": leak.is_shared,
        "phase": "over" if is_over else "open" if leak.is_open(now) and not hunt.dug_at else "waiting",
        "closes_at": leak.closes_at.timestamp() * 1000 if leak.closes_at else None,
        "sensors": hunt.sensors,
        "clues": hunt.clues,
        "leak_flow": built_level.rule.litres_a_second(),
        "most_leaks": most_leaks(built_level),
        "trials": hunt.trials,
        "trials_left": hunt.most_trials - len(hunt.trials),
        "dug": hunt.dug,
        "answer": leak.secret["places"] if is_over else None,
        "result": hunt.result if is_over else None,
    }


def answer(leak: Leak) -> list[str] | None:
    """Where a shared leak is, once it is revealed."""
    return list(leak.hidden.places) if leak.is_revealed(timezone.now()) else None


def standings(leak: Leak) -> list[Finish]:
    """Those who dug: most points first, then nearest, fewest tests, earliest. Empty until the reveal."""
    if not leak.is_revealed(timezone.now()):
        return []
    finishes = (
        Finish(
            hunt.run_id,
            hunt.result["points"],
            hunt.result["metres"],
            hunt.result["litres"],
            len(hunt.trials),
            hunt.dug,
            hunt.dug_at,
        )
        for hunt in leak.hunts.all()
        if hunt.result and hunt.dug_at
    )
    return sorted(finishes, key=lambda it: (-it.points, round(it.metres, 3), it.trials, it.dug_at))


def finished_hunts() -> QuerySet[Hunt]:
    """The hunts whose result is no secret."""
    is_public = Q(leak__run__isnull=False) | Q(leak__revealed_at__lte=timezone.now())
    return Hunt.objects.filter(is_public, dug_at__isnull=False)
