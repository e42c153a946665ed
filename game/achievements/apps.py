from django.apps import AppConfig


class AchievementsConfig(AppConfig):
    name = "game.achievements"

    def ready(self) -> None:
        from game.achievements.actions import hand_over_awards
        from game.players.signals import on_guest_merged

        on_guest_merged(hand_over_awards)
