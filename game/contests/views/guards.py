"""Who is asking, for the routes of players."""

from django.http import HttpRequest

from game.common.throttle import Throttle
from game.contests.models import Seat
from game.contests.queries import own_seat
from game.players.access import current_player

throttle = Throttle(burst=30, per_second=1)


def acting_seat(request: HttpRequest, contest_id: int) -> Seat:
    """The asker's seat, within their rate limit. A format's own routes start with this too."""
    seat = own_seat(current_player(request), contest_id)
    throttle.require(seat.player_id)
    return seat
