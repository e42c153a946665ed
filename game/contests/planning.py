"""Making a contest, and changing the rounds that have not started."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.locking import changing
from game.contests.models import Contest, Round
from game.hunt.models import Leak
from game.levels.access import current_revision
from game.levels.actions import add_variant
from game.levels.bundles import load_puzzle
from game.levels.computing import compute
from game.levels.models import Level, Revision
from game.play.actions import ARCHIVE, lock_runs
from game.play.models import Run
from game.players.models import Player
from scoring.build_aims import with_blocked_share
from scoring.hunt import most_leaks
from scoring.messages import ScoringError

MAX_ROUNDS = 20
MAX_OPEN_CONTESTS = 200  # of one host; each holds a code
MAX_HOSTS = 20
MAX_SEED = 999_999
CODE_TRIES = 20


@dataclass(frozen=True)
class RoundPlan:
    level: Level | None  # None for a leak hunt, which takes the level of the round before
    seconds: int
    evaluations: int | None = None
    frozen_seconds: int = 0
    blocked_share: float = 0
    seed: int | None = None  # None draws one
    hint_prices: Sequence[float] | None = None
    rivals: Sequence[str] = ()
    is_warm_up: bool = False
    leak_count: int = 1  # this and the next: in a hunt with flow meters
    has_biased_meter: bool = False


def create_contest(
    host: Player, title: str, plans: Sequence[RoundPlan], *, team_size: int = 1, generates_names: bool = False
) -> Contest:
    """The caller has checked that the host may use the levels. Blocked sites take a few seconds a round."""
    if host.hosted_contests.filter(finished_at=None).count() >= MAX_OPEN_CONTESTS:
        message = _("You have %(limit)s open contests. Finish or delete some first.")
        raise Refusal("too_many", message, limit=MAX_OPEN_CONTESTS)
    prepared = [_prepare(plan) for plan in plans]
    with transaction.atomic():
        contest = _with_free_code(title=title, team_size=team_size, generates_names=generates_names)
        contest.hosts.add(host)
        for fields in prepared:
            _append(contest, fields)
    return contest


def add_round(contest: Contest, plan: RoundPlan) -> Round:
    fields = _prepare(plan)
    with changing(contest.pk) as contest:
        return _append(contest, fields)


def change_round(contest: Contest, round_id: int, plan: RoundPlan) -> None:
    fields = _prepare(plan, waiting_round(contest, round_id))
    with changing(contest.pk) as contest:
        replaced = waiting_round(contest, round_id).revision_id
        contest.rounds.filter(pk=round_id).update(**fields)
        _arrange(contest)
        _drop_unused_variants([replaced])


def remove_round(contest: Contest, round_id: int) -> None:
    with changing(contest.pk) as contest:
        round_ = waiting_round(contest, round_id)
        round_.delete()
        _arrange(contest)
        _drop_unused_variants([round_.revision_id])


def move_round_up(contest: Contest, round_id: int) -> None:
    with changing(contest.pk) as contest:
        _arrange(contest, sooner=waiting_round(contest, round_id))


def waiting_round(contest: Contest, round_id: int) -> Round:
    round_ = contest.rounds.select_related("revision__level").filter(pk=round_id).first()
    if round_ is None:
        raise Refusal("not_found", _("This contest has no such round."), status=404)
    if round_.starts_at:
        raise Refusal("started", _("That round has started, so it can no longer be changed."), status=409)
    return round_


def most_leaks_on(revision: Revision) -> int:
    """Other rules than `flow` are answered without loading the level."""
    return most_leaks(load_puzzle(revision)) if revision.rule == "flow" else 1


def change_settings(contest: Contest, *, title: str, team_size: int, generates_names: bool) -> None:
    with changing(contest.pk, even_if_finished=True) as contest:
        if contest.has_teams != (team_size > 1) and contest.entrants.exists():
            message = _("Players have joined, so it is too late to switch between teams and playing alone.")
            raise Refusal("joined", message, status=409)
        contest.title, contest.team_size, contest.generates_names = title, team_size, generates_names
        contest.save()


def add_host(contest: Contest, username: str) -> None:
    named = Player.objects.filter(
        username=Player.normalize_username(username.strip()), is_active=True
    ).first()
    if named is None or not named.can_teach:
        raise Refusal("no_teacher", _("No teacher has that username."))
    with changing(contest.pk, even_if_finished=True) as contest:
        if contest.hosts.count() >= MAX_HOSTS:
            raise Refusal("too_many", _("A contest can have at most %(limit)s hosts."), limit=MAX_HOSTS)
        contest.hosts.add(named)


def remove_host(contest: Contest, player_id: int) -> None:
    with changing(contest.pk, even_if_finished=True) as contest:
        if not contest.hosts.exclude(pk=player_id).exists():
            raise Refusal("last_host", _("A contest needs at least one host."), status=409)
        contest.hosts.remove(player_id)


def delete_contest(contest: Contest) -> None:
    """Players keep the runs that gave them stars."""
    with changing(contest.pk, even_if_finished=True) as contest:
        rounds = list(contest.rounds.all())
        runs = Run.objects.filter(arena__in=[round_.arena for round_ in rounds])
        lock_runs(runs)
        contest.delete()
        Leak.objects.filter(pk__in=[round_.leak_id for round_ in rounds if round_.leak_id]).delete()
        runs.filter(is_listed=False).delete()
        runs.update(arena=ARCHIVE)
        _drop_unused_variants([round_.revision_id for round_ in rounds])


def _with_free_code(**fields: Any) -> Contest:
    for _try in range(CODE_TRIES):
        try:
            with transaction.atomic():
                return Contest.objects.create(**fields)
        except IntegrityError:
            continue
    raise Refusal("no_code", _("No free code was found. Try again."), status=503)


def _prepare(plan: RoundPlan, before: Round | None = None) -> dict[str, Any]:
    """A round's fields. The slow search for a variant's goals happens here, outside any transaction."""
    fields: dict[str, Any] = {"seconds": plan.seconds, "is_warm_up": plan.is_warm_up}
    if plan.level is None:
        return fields | {
            "is_hunt": True,
            "leak_count": plan.leak_count,
            "has_biased_meter": plan.has_biased_meter,
        }
    seed = secrets.randbelow(MAX_SEED + 1) if plan.seed is None else plan.seed
    revision = current_revision(plan.level)
    wanted = (revision.level_id, revision.digest, plan.blocked_share, seed)
    if before and wanted == (
        before.revision.level_id,
        before.revision.digest,
        before.blocked_share,
        before.seed,
    ):
        revision = before.revision
    elif plan.blocked_share:
        try:
            revision = add_variant(revision, compute(revision, with_blocked_share, plan.blocked_share, seed))
        except ScoringError as error:
            raise Refusal.from_scoring("bad_share", error) from error
    return fields | {
        "revision": revision,
        "evaluations": plan.evaluations,
        "frozen_seconds": min(plan.frozen_seconds, plan.seconds),
        "blocked_share": plan.blocked_share,
        "seed": seed,
        "hint_prices": None if plan.hint_prices is None else list(plan.hint_prices),
        "rivals": list(plan.rivals),
    }


def _append(contest: Contest, fields: dict[str, Any]) -> Round:
    rounds = list(contest.rounds.all())
    if len(rounds) >= MAX_ROUNDS:
        raise Refusal("too_many", _("A contest can have at most %(limit)s rounds."), limit=MAX_ROUNDS)
    if fields.get("is_hunt"):
        if not rounds or rounds[-1].is_hunt:
            message = _("A leak hunt must follow a round in which players place sensors.")
            raise Refusal("no_ground", message, status=409)
        fields = fields | {"revision_id": rounds[-1].revision_id}
    round_ = contest.rounds.create(number=len(rounds) + 1, **fields)
    _arrange(contest)
    round_.refresh_from_db()
    return round_


def _arrange(contest: Contest, sooner: Round | None = None) -> None:
    """Number the rounds without gaps. A hunt that is yet to come is the finale, on the last round's level."""

    def order(round_: Round) -> tuple[bool, bool, float]:
        waits = round_.starts_at is None
        return waits, waits and round_.is_hunt, round_.number - (1.5 if round_ == sooner else 0)

    rounds = sorted(contest.rounds.all(), key=order)
    contest.rounds.update(number=F("number") + 2 * MAX_ROUNDS)  # out of each other's way
    for index, round_ in enumerate(rounds):
        if round_.is_hunt and round_.starts_at is None:
            if index == 0 or rounds[index - 1].is_hunt:
                round_.delete()
                continue
            round_.revision_id = rounds[index - 1].revision_id
            most = most_leaks_on(round_.revision)
            round_.leak_count = min(round_.leak_count, most)
            round_.has_biased_meter &= most > 1
        round_.number = index + 1
        round_.save(update_fields=["number", "revision", "leak_count", "has_biased_meter"])


def _drop_unused_variants(revision_ids: Sequence[int]) -> None:
    Revision.objects.filter(pk__in=revision_ids, is_variant=True, rounds=None).delete()
