from django.apps import AppConfig


class KioskConfig(AppConfig):
    name = "game.kiosk"

    def ready(self) -> None:
        from game.hunt.actions import arenas_with_own_hunts
        from game.kiosk.models import ARENA
        from game.kiosk.referee import KioskReferee
        from game.play.arenas import referees

        referees[ARENA] = KioskReferee()
        arenas_with_own_hunts.add(ARENA)
