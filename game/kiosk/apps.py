from django.apps import AppConfig


class KioskConfig(AppConfig):
    name = "game.kiosk"

    def ready(self) -> None:
        from game.hunt.actions import hunting_grounds
        from game.kiosk.models import ARENA
        from game.kiosk.referee import KioskReferee
        from game.play.arenas import referees

        referees[ARENA] = KioskReferee()
        hunting_grounds.add(ARENA)
