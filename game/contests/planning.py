"""Making a contest, and changing the rounds that have not started."""

from collections.abc import Sequence
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.formats import Plan, format_of
from game.contests.locking import changing
from game.contests.models import Contest, Round
from game.levels.models import Revision
from game.play.actions import ARCHIVE, lock_runs
from game.play.models import Run
from game.players.models import Player

MAX_ROUNDS = 20
MAX_OPEN_CONTESTS = 200  # of one host; each holds a code
MAX_HOSTS = 20
CODE_TRIES = 20


def create_contest(
    host: Player, title: str, plans: Sequence[Plan], *, team_size: int = 1, generates_names: bool = False
) -> Contest:
    """The caller has checked that the host may use the levels. Blocked sites take a few seconds a round."""
    if host.hosted_contests.filter(finished_at=None).count() >= MAX_OPEN_CONTESTS:
        message = _("You have %(limit)s open contests. Finish or delete some first.")
        raise Refusal("too_many", message, limit=MAX_OPEN_CONTESTS)
    rounds = [_fields_of(plan) for plan in plans]
    with transaction.atomic():
        contest = _with_free_code(title=title, team_size=team_size, generates_names=generates_names)
        contest.hosts.add(host)
        for fields in rounds:
            _append(contest, fields)
    return contest


def add_round(contest: Contest, plan: Plan) -> Round:
    fields = _fields_of(plan)
    with changing(contest.pk) as contest:
        return _append(contest, fields)


def change_round(contest: Contest, round_id: int, plan: Plan) -> None:
    fields = _fields_of(plan, waiting_round(contest, round_id))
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
        for round_ in rounds:
            format_of(round_).discard()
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


def _fields_of(plan: Plan, before: Round | None = None) -> dict[str, Any]:
    """Call outside a transaction, since a format may need seconds for this."""
    return {"format": plan.format, "seconds": plan.seconds, "is_warm_up": plan.is_warm_up} | plan.fields(
        before
    )


def _append(contest: Contest, fields: dict[str, Any]) -> Round:
    rounds = list(contest.rounds.all())
    if len(rounds) >= MAX_ROUNDS:
        raise Refusal("too_many", _("A contest can have at most %(limit)s rounds."), limit=MAX_ROUNDS)
    round_ = Round(contest=contest, number=len(rounds) + 1, **fields)
    format_ = format_of(round_)
    if refusal := format_.why_not_after(rounds):
        raise refusal
    format_.follow(rounds)
    round_.save()
    _arrange(contest)
    round_.refresh_from_db()
    return round_


def _arrange(contest: Contest, sooner: Round | None = None) -> None:
    """Number the rounds without gaps, with a finale last, and let each waiting round follow those before it."""

    def order(round_: Round) -> tuple[bool, bool, float]:
        waits = round_.starts_at is None
        return waits, waits and format_of(round_).is_finale, round_.number - (1.5 if round_ == sooner else 0)

    rounds = sorted(contest.rounds.all(), key=order)
    # No two rounds may ever share a number, so all of them first move out of the range.
    contest.rounds.update(number=F("number") + 2 * MAX_ROUNDS)
    earlier: list[Round] = []
    for round_ in rounds:
        if round_.starts_at is None:
            format_ = format_of(round_)
            if format_.why_not_after(earlier):
                round_.delete()
                continue
            format_.follow(earlier)
        earlier.append(round_)
        round_.number = len(earlier)
        round_.save(update_fields=["number", "revision", "options"])


def _drop_unused_variants(revision_ids: Sequence[int]) -> None:
    Revision.objects.filter(pk__in=revision_ids, is_variant=True, rounds=None).delete()
