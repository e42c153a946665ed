"""The rehearsal's own use of the database: setting the contest up, and checking afterwards what is stored."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth import login
from django.db import connection
from django.http import HttpRequest
from django.templatetags.static import static

from game.contests.codes import invitation_path
from game.contests.formats.best_spot import BestSpotPlan
from game.contests.formats.placement import PlacementPlan
from game.contests.models import Entrant, Entry
from game.contests.planning import create_contest
from game.database.sessions import SessionStore
from game.levels.bundles import load_built_level
from game.levels.maps import rule_script
from game.levels.models import Level
from game.operations.startup import prepare
from game.play.models import Move, Run
from game.players.models import Player
from game.rehearsal.bot import Bot
from game.rehearsal.contestant import Script
from game.rehearsal.plan import PICK_SECONDS, REVEAL_SECONDS, Plan
from game.towns.making import make_secret_town
from game.towns.models import Town
from game.towns.stocking import STOCK

SPARE_SECONDS = 600  # the host ends the round, once the last move is answered
SIZE_QUERIES = {
    "sqlite": "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
    "postgresql": "SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables "
    "WHERE schemaname = current_schema",
}


def stock_towns(plan: Plan) -> None:
    """Call before the servers start. Blanks fill the shelves, or the worker's first towns would be measured too."""
    prepare()
    if plan.best_spot_tier:
        name, packed = make_secret_town(plan.best_spot_tier)
        Town.objects.create(name=name, tier=plan.best_spot_tier, packed=packed)
    Town.objects.bulk_create(
        Town(tier=tier, packed=b"") for tier, count in STOCK.items() for _ in range(count)
    )


def set_up_contest(plan: Plan) -> Script:
    host = Player.objects.create_user("rehearsal", nickname="Host bot", is_teacher=True, is_bot=True)
    round_plan: BestSpotPlan | PlacementPlan
    if plan.best_spot_tier:
        round_plan = BestSpotPlan(plan.best_spot_tier, PICK_SECONDS, REVEAL_SECONDS)
    else:
        round_plan = PlacementPlan(Level.objects.get(slug=plan.level), plan.seconds + SPARE_SECONDS)
    contest = create_contest(host, "Rehearsal", [round_plan])
    built_level = load_built_level(contest.rounds.get().revision)
    request = HttpRequest()
    request.session = SessionStore()
    login(request, host)
    request.session.save()
    return Script(
        contest_id=contest.pk,
        invitation=invitation_path(contest),
        projector_token=contest.projector_token,
        host_cookies={settings.SESSION_COOKIE_NAME: str(request.session.session_key)},
        sites=[
            site
            for site in built_level.rule.sites
            if site not in {*built_level.blocked, *built_level.installed}
        ],
        max_sensors=built_level.max_sensors,
        format_modules=[
            static(f"js/contests/formats/{round_plan.format}{part}.js") for part in ("", "/player")
        ],
        rule_module=static(f"js/rules/{rule_script(built_level.rule)}.js"),
    )


def label_bots(script: Script) -> None:
    """They come in by the same door as people, which cannot tell."""
    Player.objects.filter(seats__contest_id=script.contest_id).update(is_bot=True)
    Entrant.objects.filter(contest_id=script.contest_id).update(is_bot=True)


def stored_bytes() -> int:
    """The size of the database, with its indexes."""
    with connection.cursor() as cursor:
        cursor.execute(SIZE_QUERIES[connection.vendor])
        return int(cursor.fetchone()[0])


def stored_picks(script: Script) -> dict[str, Any]:
    """The details of each entry in a round of Best Spot, by the bot's name."""
    return dict(
        Entry.objects.filter(round__contest=script.contest_id).values_list("entrant__name", "details")
    )


def audit(bots: Sequence[Bot]) -> tuple[int, Counter[str]]:
    """How much that was acknowledged is not stored, and what else is wrong. Call once the round is settled."""
    run_ids = [bot.run_id for bot in bots if bot.run_id]
    counts: Counter[int] = Counter()
    bests = defaultdict(set)
    moves = Move.objects.filter(run_id__in=run_ids).values_list("run_id", "is_best", "score")
    for run_id, is_best, score in moves.iterator():
        counts[run_id] += 1
        if is_best:
            bests[run_id].add(score)
    kept = dict(Run.objects.filter(pk__in=run_ids).values_list("pk", "best_score"))
    results = dict(Entry.objects.filter(run_id__in=run_ids).values_list("run_id", "score"))
    lost, errors = 0, Counter[str]()
    for bot in bots:
        run_id = bot.run_id or 0
        lost += max(0, len(bot.move_delays) - counts[run_id])
        lost += sum(best.score not in bests[run_id] for best in bot.bests)
        if bot.bests:
            lost += min(kept.get(run_id) or 0, results.get(run_id) or 0) < bot.bests[-1].score
        errors["a move was stored twice"] += max(0, counts[run_id] - bot.moves_made)
    return lost, errors
