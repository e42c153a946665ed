from typing import Any

from django.apps import AppConfig


class HuntConfig(AppConfig):
    name = "game.hunt"

    def ready(self) -> None:
        from game.hunt.models import Hunt
        from game.players.signals import guest_merged

        def keep_hunts(guest: Any, into: Any, **kwargs: Any) -> None:
            Hunt.objects.filter(dug_by=guest).update(dug_by=into)

        guest_merged.connect(keep_hunts, weak=False, dispatch_uid="hunt")
