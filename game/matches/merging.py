"""What becomes of a player's matches when they log in as somebody else, or are deleted."""

from game.matches.actions import leave
from game.matches.locking import lock_matches
from game.matches.models import Match, PlayerRating
from game.players.models import Player


def hand_over_matches(guest: Player, into: Player) -> None:
    """An account keeps its own rating and its own attempts. One without a rating takes the guest's."""
    lock_matches(list(guest.contenders.filter(match__finished_at=None).values_list("match_id", flat=True)))
    moving = guest.contenders.exclude(match__in=into.contenders.values("match")).exclude(
        day__in=into.contenders.exclude(day=None).values("day")
    )
    if PlayerRating.objects.filter(player=into).exists():
        # Or a player could begin as a guest, and log in only when winning.
        moving.update(is_rated=False, new_rating=None, new_deviation=None)
    else:
        PlayerRating.objects.filter(player=guest).update(player=into)
    moving.update(player=into)


def leave_matches(player: Player) -> None:
    """Nobody should wait for a player who no longer exists."""
    live = Match.objects.filter(contenders__player=player, finished_at=None)
    for match in lock_matches(list(live.values_list("pk", flat=True))):
        if match.arena:
            match.contenders.filter(player=player).update(has_left=True)
        else:
            leave(match, player)
