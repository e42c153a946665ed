from typing import Any

from django.apps import AppConfig


class ClassesConfig(AppConfig):
    name = "game.classes"

    def ready(self) -> None:
        from game.classes.merging import hand_over_memberships
        from game.classes.queries import assigned_to
        from game.levels.access import grants
        from game.players.signals import guest_merged

        def keep_classes(guest: Any, into: Any, **kwargs: Any) -> None:
            hand_over_memberships(guest, into)

        guest_merged.connect(keep_classes, weak=False, dispatch_uid="classes")
        grants.append(assigned_to)
