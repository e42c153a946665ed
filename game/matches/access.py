"""Who may see and play a match."""

from collections.abc import Callable

from game.database.compiled import CompiledQuery
from game.matches.locking import no_such_match
from game.matches.models import Contender, Match
from game.players.models import Player

# A room's arena is named `kind.number`. The function for its kind gives a player's entrant there, or refuses them.
entrant_finders: dict[str, Callable[[Player, int], int]] = {}

_match = CompiledQuery(lambda pk: Match.objects.filter(pk=pk))
_of_player = CompiledQuery(
    lambda match_id, pk: Contender.objects.filter(match_id=match_id, player_id=pk).values_list(
        "pk", flat=True
    )
)
_of_entrant = CompiledQuery(
    lambda match_id, pk: Contender.objects.filter(match_id=match_id, entrant=pk).values_list("pk", flat=True)
)


def own_match(player: Player | None, match_id: int) -> tuple[Match, int]:
    """With the ID of the player's contender. To anybody else, a match does not exist."""
    match = _match.first(match_id)
    if match is None or player is None:
        raise no_such_match()
    if match.arena:
        kind, _dot, number = match.arena.partition(".")
        contender_id = _of_entrant.first(match_id, entrant_finders[kind](player, int(number)))
    else:
        contender_id = _of_player.first(match_id, player.pk)
    if contender_id is None:
        raise no_such_match()
    return match, contender_id
