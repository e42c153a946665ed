"""Awarding achievements. Browsers ask for this after a move, so that scoring the move never waits for it."""

from game.achievements.kinds import Kind
from game.achievements.models import Award
from game.players.models import Player


def award(player: Player, kind: Kind) -> Award:
    return Award.objects.get_or_create(player=player, kind=kind.slug)[0]


def announce(player: Player, kind: Kind) -> bool:
    """Award it. True for exactly one caller, however many tabs ask at once."""
    given = award(player, kind)
    unannounced = Award.objects.filter(pk=given.pk, is_announced=False)
    return not given.is_announced and bool(unannounced.update(is_announced=True))


def hand_over_awards(giver: Player, taker: Player) -> None:
    giver.awards.exclude(kind__in=list(taker.awards.values_list("kind", flat=True))).update(player=taker)
