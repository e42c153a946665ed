from typing import Any

from django.apps import AppConfig


class PlayConfig(AppConfig):
    name = "game.play"

    def ready(self) -> None:
        from game.play.actions import hand_over_runs, lock_runs
        from game.players.models import Player
        from game.players.signals import deleting_player, on_guest_merged

        def wait_for_moves(player: Player, **kwargs: Any) -> None:
            lock_runs(player.runs.all())

        on_guest_merged(hand_over_runs)
        deleting_player.connect(wait_for_moves, weak=False, dispatch_uid="play")
