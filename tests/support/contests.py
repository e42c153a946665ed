"""Contests for tests. Time passes by moving the rows' times back, never by sleeping."""

from datetime import datetime, timedelta

from django.db.models import F
from django.utils import timezone

from game.contests import actions, planning, seating
from game.contests.formats.hunt import HuntPlan
from game.contests.formats.placement import PlacementPlan
from game.contests.models import Contest, Entry
from game.hunt.models import Leak
from game.matches.models import Match
from game.play.models import Move, Run
from tests.support.game import make_player, place, shipped_level

ROUND_TIMES = ("starts_at", "ends_at", "freezes_at", "paused_at", "settled_at", "revealed_at")


def plan(slug="poulakis", seconds=600, **options):
    return PlacementPlan(shipped_level(slug), seconds, **options)


def hunt_plan(seconds=600, **options):
    return HuntPlan(seconds, **options)


def make_contest(host, *plans, **options):
    return planning.create_contest(host, "Water day", plans or [plan()], **options)


def seat_players(contest, *names, team=""):
    return [seating.join(contest, make_player(name), name, team) for name in names]


def let_time_pass(contest, seconds):
    def earlier(rows, *fields):
        rows.update(**{field: F(field) - gap for field in fields})

    def shifted(text):
        return (datetime.fromisoformat(text) - gap).isoformat()

    gap = timedelta(seconds=seconds)
    earlier(Contest.objects.filter(pk=contest.pk), "finished_at")
    earlier(contest.rounds, *ROUND_TIMES)
    earlier(Run.objects.filter(entry__round__contest=contest), "created_at", "moved_at", "best_at")
    earlier(Move.objects.filter(run__entry__round__contest=contest), "at")
    earlier(Match.objects.filter(arena=contest.topic), "started_at", "ends_at")
    earlier(Leak.objects.filter(pk__in=contest.rounds.values("leak")), "created_at", "closes_at")
    for round_ in contest.rounds.exclude(pauses=[]):
        contest.rounds.filter(pk=round_.pk).update(
            pauses=[list(map(shifted, pause)) for pause in round_.pauses]
        )


def start_now(contest):
    round_ = actions.start_round(contest)
    let_time_pass(contest, (round_.starts_at - timezone.now()).total_seconds())
    round_.refresh_from_db()
    return round_


def run_of(seat):
    """The run of the latest round."""
    return Entry.objects.filter(entrant=seat.entrant_id).exclude(run=None).latest("round__number").run


def play(seat, sensors, **options):
    return place(run_of(seat), sensors, player=seat.player, **options)
