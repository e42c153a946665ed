"""How later apps hear that a player is about to go."""

from collections.abc import Callable
from typing import Any

from django.dispatch import Signal

from game.players.models import Player

# Sent with `guest` and `into`, inside a transaction, just before the guest is deleted.
guest_merged = Signal()

# Sent with `player`, inside a transaction. Django's `pre_delete` comes only after it has listed the rows to delete.
deleting_player = Signal()


def on_guest_merged(hand_over: Callable[[Player, Player], None]) -> None:
    """An app that stores anything for players registers the function that moves it from the guest to the account."""

    def receive(guest: Player, into: Player, **kwargs: Any) -> None:
        hand_over(guest, into)

    guest_merged.connect(receive, weak=False, dispatch_uid=f"{hand_over.__module__}.{hand_over.__name__}")
