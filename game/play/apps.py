from django.apps import AppConfig


class PlayConfig(AppConfig):
    name = "game.play"

    def ready(self) -> None:
        from game.play.actions import hand_over_runs
        from game.players.signals import on_guest_merged

        on_guest_merged(hand_over_runs)
