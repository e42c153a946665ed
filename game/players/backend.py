"""Django's own sign-in, with a quicker way to the player, which every page and socket takes."""

from django.contrib.auth.backends import ModelBackend

from game.database.compiled import CompiledQuery
from game.players.models import Player

_player = CompiledQuery(lambda pk: Player.objects.filter(pk=pk))


class PlayerBackend(ModelBackend):
    def get_user(self, user_id: int) -> Player | None:
        player = _player.first(user_id)
        return player if player and self.user_can_authenticate(player) else None
