"""Players' ratings: storing what a match does to them, and reading them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from game.database.compiled import write_rows
from game.matches.models import Contender, PlayerRating
from game.matches.tally import places_with_leavers_last
from game.players.models import Player
from leaderboard.rating import SETTLED_DEVIATION, Finisher, Rating, nearest_opponents, rate
from scoring.towns import TIERS, Tier
from scoring.towns.bots import tier_for

ACTIVE_FOR = timedelta(days=14)
BOARD_LENGTH = 50
HISTORY_LENGTH = 500
YARDSTICK_BOTS = 3


@dataclass(frozen=True)
class Standing:
    """A player's rating, as pages show it."""

    rating: Rating
    games: int

    @property
    def tier(self) -> Tier:
        return tier_for(self.rating.value, self.rating.deviation)

    @property
    def next_tier(self) -> Tier | None:
        return TIERS[self.tier.number] if self.tier.number < len(TIERS) else None

    @property
    def next_tier_at(self) -> float | None:
        """The rating that opens it, at the present uncertainty."""
        return self.next_tier.opens_at + self.rating.deviation if self.next_tier else None


def standing_of(player: Player | None) -> Standing:
    row = PlayerRating.objects.filter(player=player).first() if player else None
    return Standing(row.rating, row.games) if row else Standing(Rating(), 0)


def ratings_of(player_ids: Iterable[int]) -> dict[int, Rating]:
    """Those who have none are left out."""
    return {row.player_id: row.rating for row in PlayerRating.objects.filter(player_id__in=player_ids)}


def note_ratings(contenders: Sequence[Contender]) -> None:
    """Store the rating with which each enters their match. Whoever has none keeps a newcomer's."""
    ratings = ratings_of(each.player_id for each in contenders if each.player_id)
    for each in contenders:
        if rating := ratings.get(each.player_id or 0):
            each.rating, each.deviation = rating.value, rating.deviation
    if ratings:
        write_rows(contenders, update=("rating", "deviation"))


def rate_contenders(contenders: Sequence[Contender], unseen: Sequence[Contender], *, is_room: bool) -> None:
    """Call once, with the match locked and the totals set. It fills in the contenders without saving them.

    The `unseen` bots are the yardstick. In a room they are opponents too, or newcomers would have none.
    Opponents count as they were at the start, so a player who is deleted meanwhile changes nobody's result.
    """
    players = {each.player_id for each in contenders if each.is_rated and each.player_id}
    PlayerRating.objects.bulk_create(
        [PlayerRating(player_id=pk) for pk in sorted(players)], ignore_conflicts=True
    )
    locked = PlayerRating.objects.filter(player_id__in=players).order_by("player_id").select_for_update()
    rows = {row.player_id: row for row in locked}
    everybody = [*contenders, *unseen]
    places = places_with_leavers_last((each.total, each.has_left) for each in everybody)
    finishers = [
        Finisher(Rating(each.rating, each.deviation), place)
        for each, place in zip(everybody, places, strict=True)
    ]
    bots = finishers[len(contenders) :]
    opponents = nearest_opponents(finishers if is_room else finishers[: len(contenders)])
    for contender, own, others in zip(contenders, finishers, opponents, strict=False):
        if row := rows.get(contender.player_id or 0):
            old = row.rating
            yardstick = sorted(bots, key=lambda bot: abs(bot.rating.value - old.value))[:YARDSTICK_BOTS]
            new = rate(Finisher(old, own.place), others, yardstick)
            # Leaving shows no skill, so it must not settle a rating.
            row.value, row.deviation = new.value, old.deviation if contender.has_left else new.deviation
            row.games, row.played_at = row.games + 1, timezone.now()
            contender.rating, contender.deviation = old.value, old.deviation
            contender.new_rating, contender.new_deviation = row.value, row.deviation
    if rows:
        write_rows(list(rows.values()), update=("value", "deviation", "games", "played_at"))


def board() -> QuerySet[PlayerRating]:
    """Best first: those who have played lately, and whose rating has settled."""
    return (
        PlayerRating.objects.filter(
            played_at__gt=timezone.now() - ACTIVE_FOR,
            deviation__lte=SETTLED_DEVIATION,
            player__is_active=True,
        )
        .select_related("player")
        .order_by("-value", "pk")
    )


def history(player: Player) -> list[Rating]:
    """The rating after each of the latest matches, oldest first."""
    rated = player.contenders.exclude(new_rating=None).order_by("-match__finished_at")[:HISTORY_LENGTH]
    return [Rating(*row) for row in rated.values_list("new_rating", "new_deviation")][::-1]  # type: ignore[arg-type]
