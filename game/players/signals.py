"""How later apps keep what a guest has earned."""

from collections.abc import Callable
from typing import Any

from django.dispatch import Signal

from game.players.models import Player

# Sent with `guest` and `into`, inside a transaction, just before the guest is deleted.
guest_merged = Signal()


def on_guest_merged(hand_over: Callable[[Player, Player], None]) -> None:
    """An app that stores anything for players registers the function that moves it from the guest to the account."""

    def receive(guest: Player, into: Player, **kwargs: Any) -> None:
        hand_over(guest, into)

    guest_merged.connect(receive, weak=False, dispatch_uid=f"{hand_over.__module__}.{hand_over.__name__}")
