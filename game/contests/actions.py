"""Running a contest: what its hosts do with the clock, the door and the projector."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests.entries import seated
from game.contests.formats import format_of
from game.contests.limits import MAX_ROUND_SECONDS
from game.contests.locking import changing, current_round
from game.contests.models import MAX_ANNOUNCEMENT_LENGTH, Contest, Round
from game.contests.settling import reveal, settle, store_totals
from game.players.models import Player, new_token
from game.players.nicknames import visible_text
from leaderboard.schedule import Phase, Schedule

COUNTDOWN = timedelta(seconds=5)
# Everybody loads the map during the countdown, and nobody should lose time by being last in the queue.
COUNTDOWN_A_PLAYER = timedelta(milliseconds=25)
MAX_PAUSES = 200


def start_round(contest: Contest, number: int | None = None) -> Round:
    """Start the next round. With its `number`, a second click cannot start the one after."""
    with changing(contest.pk) as contest:
        now = timezone.now()
        round_ = contest.rounds.filter(starts_at=None).select_related("revision").first()
        if number is not None and round_ and round_.number != number:
            raise Refusal("not_next", _("That round is not the next one."), status=409)
        if round_ is None:
            raise Refusal("no_round", _("There is no round left to start. Add one first."), status=409)
        if before := current_round(contest):
            _close(contest, before)
            contest.announcement = ""  # it was about the round before
        countdown = max(COUNTDOWN, COUNTDOWN_A_PLAYER * seated(contest.pk).count())
        round_.schedule = Schedule.plan(now + countdown, round_.seconds, round_.frozen_seconds)
        round_.save()
        format_of(round_).start(contest)
        _set_scene(contest, Contest.Scene.BOARD)
        return round_


def pause(contest: Contest) -> None:
    with changing(contest.pk) as contest:
        round_ = _round_in(contest, "running")
        if len(round_.pauses) >= MAX_PAUSES:
            raise Refusal("too_many", _("A round can be paused at most %(limit)s times."), limit=MAX_PAUSES)
        _reschedule(round_, round_.schedule.paused(timezone.now()))


def resume(contest: Contest) -> None:
    with changing(contest.pk) as contest:
        round_ = current_round(contest)
        if round_ is None or round_.paused_at is None:
            raise Refusal("not_paused", _("No round is paused."), status=409)
        _reschedule(round_, round_.schedule.resumed(timezone.now()))


def add_time(contest: Contest, seconds: int) -> None:
    with changing(contest.pk) as contest:
        round_ = _round_in(contest, "countdown", "running", "paused")
        if not 0 < seconds <= MAX_ROUND_SECONDS - round_.schedule.seconds:
            raise Refusal("bad_time", _("Add at least a second. A round can last at most a week."))
        _reschedule(round_, round_.schedule.extended(timezone.now(), seconds))


def end_round(contest: Contest) -> None:
    with changing(contest.pk) as contest:
        round_ = _round_in(contest, "countdown", "running", "paused")
        _reschedule(round_, round_.schedule.ended(timezone.now()))


def reveal_results(contest: Contest) -> None:
    """Lift the freeze of a round that is over."""
    with changing(contest.pk) as contest:
        round_ = current_round(contest)
        if round_ is None:
            raise Refusal("no_round", _("No round has been played yet."), status=409)
        _close(contest, round_)


def finish(contest: Contest) -> None:
    """End whatever is running and store the final results. Rounds that have not started are left out."""
    with changing(contest.pk) as contest:
        if round_ := current_round(contest):
            if not round_.settled_at:
                _reschedule(round_, round_.schedule.ended(timezone.now()))
                settle(contest, round_)
            reveal(contest, round_)
        store_totals(contest)
        contest.finished_at, contest.announcement = timezone.now(), ""
        _set_scene(contest, Contest.Scene.PODIUM)


def finish_orphans(host: Player) -> None:
    """Before a host is deleted: nobody could ever finish a contest that only they host."""
    for contest in host.hosted_contests.filter(finished_at=None):
        if not contest.hosts.exclude(pk=host.pk).exists():
            finish(contest)


def lock_entry(contest: Contest, *, locked: bool) -> None:
    with changing(contest.pk) as contest:
        contest.is_locked = locked
        contest.save()


def announce(contest: Contest, text: str) -> None:
    """An empty text takes the announcement down."""
    text = visible_text(text[: 20 * MAX_ANNOUNCEMENT_LENGTH])
    if len(text) > MAX_ANNOUNCEMENT_LENGTH:
        message = _("An announcement can have at most %(limit)s characters.")
        raise Refusal("too_long", message, limit=MAX_ANNOUNCEMENT_LENGTH)
    with changing(contest.pk, even_if_finished=True) as contest:
        contest.announcement, contest.announced_at = text, timezone.now()
        contest.save()


def show_scene(contest: Contest, scene: str, number: int | None = None) -> None:
    """Choose what the projector shows. A debrief is that of round `number`, or else of the last."""
    with changing(contest.pk, even_if_finished=True) as contest:
        last = current_round(contest)
        if last is None or last.revealed_at is None:
            raise Refusal("no_results", _("There are no results to show yet."), status=409)
        is_known = scene in Contest.Scene.values and (number is None or 1 <= number <= last.number)
        if not is_known or (scene == Contest.Scene.PODIUM and not contest.finished_at):
            raise Refusal("bad_scene", _("The projector cannot show that now."), status=409)
        _set_scene(contest, scene, number)


def renew_projector_link(contest: Contest) -> None:
    with changing(contest.pk, even_if_finished=True) as contest:
        contest.projector_token = new_token()
        contest.save()


def _round_in(contest: Contest, *phases: Phase) -> Round:
    round_ = current_round(contest)
    if round_ is None or round_.settled_at or round_.schedule.phase(timezone.now()) not in phases:
        raise Refusal("not_running", _("No round is running."), status=409)
    return round_


def _reschedule(round_: Round, schedule: Schedule) -> None:
    round_.schedule = schedule
    round_.save()
    format_of(round_).reschedule()


def _close(contest: Contest, round_: Round) -> None:
    if not round_.settled_at and round_.schedule.phase(timezone.now()) != "over":
        raise Refusal("running", _("The round is still running. End it first."), status=409)
    settle(contest, round_)
    reveal(contest, round_)


def _set_scene(contest: Contest, scene: str, number: int | None = None) -> None:
    contest.scene, contest.scene_round = scene, number
    contest.save()
