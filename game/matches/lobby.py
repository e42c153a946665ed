"""A match until it starts: taking and leaving its seats. Call these with the match locked."""

from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.matches import running
from game.matches.models import Match
from game.matches.ratings import ratings_of
from game.players.models import Player
from game.towns.stock import put_back, try_to_deal
from leaderboard.rating import Rating
from scoring.towns.bots import bots_near, tier_for

MAX_DUELLISTS = 8
BOT_AFTER = timedelta(seconds=10)
INVITATION_LASTS = timedelta(minutes=30)
UNWATCHED = timedelta(seconds=5)  # an open page would have called the bot by then
BOTS = {Match.Kind.SOLO: 3, Match.Kind.OPEN: 1}  # against one player

PICK_SECONDS, PICK_SECONDS_IN_A_CITY = 30, 45
FIRST_CITY_TIER = 4
REVEAL_SECONDS, REVEAL_SECONDS_ALONE = 12, 30


def check_waiting(match: Match) -> None:
    if match.started_at:
        message = _("This duel has started without you. It takes up to %(limit)s players.")
        raise Refusal("started", message, status=409, limit=MAX_DUELLISTS)


def seat(match: Match, player: Player) -> None:
    check_waiting(match)
    match.contenders.create(player=player, is_rated=True)
    if match.contenders.count() >= match.seats:
        start(match)


def start(match: Match) -> None:
    players = [pk for pk in match.contenders.values_list("player_id", flat=True) if pk]
    ratings = ratings_of(players)
    weakest = min((ratings.get(pk, Rating()) for pk in players), key=lambda each: each.value - each.deviation)
    # The town was dealt for whoever came first, and must not be beyond anybody.
    tier = tier_for(weakest.value, weakest.deviation).number
    if len(players) > 1 and tier < match.tier and match.town_id and (easier := try_to_deal(tier)):
        put_back(match.town_id)
        match.town, match.town_name, match.tier = easier, easier.name, easier.tier
    is_alone = len(players) == 1
    running.begin(
        match,
        timezone.now(),
        PICK_SECONDS if match.tier < FIRST_CITY_TIER else PICK_SECONDS_IN_A_CITY,
        REVEAL_SECONDS_ALONE if is_alone else REVEAL_SECONDS,
        bots_near(weakest.value, BOTS.get(Match.Kind(match.kind), 0) * is_alone),
    )


def stop_waiting(match: Match) -> None:
    """Its time is up. Somebody who still waits for any opponent gets a bot."""
    if match.kind == Match.Kind.OPEN and timezone.now() < match.ends_at + UNWATCHED:
        start(match)
    else:
        call_off(match)


def call_off(match: Match) -> None:
    if match.town_id:
        put_back(match.town_id)
    match.delete()
