"""Keeping a guest's classes when the guest signs in to an account."""

from game.classes.models import Membership
from game.players.models import Player


def hand_over_memberships(guest: Player, into: Player) -> None:
    """Where the account is in the class already, or teaches it, the guest's seat goes with the guest."""
    Membership.objects.filter(player=guest).exclude(classroom__memberships__player=into).exclude(
        classroom__teacher=into
    ).update(player=into)
