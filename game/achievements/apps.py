from typing import Any

from django.apps import AppConfig


class AchievementsConfig(AppConfig):
    name = "game.achievements"

    def ready(self) -> None:
        from game.achievements.actions import hand_over_awards
        from game.players.signals import guest_merged

        def keep_awards(guest: Any, into: Any, **kwargs: Any) -> None:
            hand_over_awards(guest, into)

        guest_merged.connect(keep_awards, weak=False, dispatch_uid="achievements")
