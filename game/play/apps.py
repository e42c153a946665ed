from typing import Any

from django.apps import AppConfig


class PlayConfig(AppConfig):
    name = "game.play"

    def ready(self) -> None:
        from game.play.actions import hand_over_runs
        from game.players.signals import guest_merged

        def keep_runs(guest: Any, into: Any, **kwargs: Any) -> None:
            hand_over_runs(guest, into)

        guest_merged.connect(keep_runs, weak=False, dispatch_uid="play")
