from django.apps import AppConfig


class HuntConfig(AppConfig):
    name = "game.hunt"

    def ready(self) -> None:
        from game.hunt.actions import hand_over_digs
        from game.players.signals import on_guest_merged

        on_guest_merged(hand_over_digs)
