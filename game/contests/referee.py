"""Rules on the moves of a round."""

from datetime import timedelta

from django.utils import timezone

from game.contests.models import Round, Seat, contest_topic
from game.play.arenas import Conditions
from game.play.models import Run
from game.players.models import Player

UNWATCHED = timedelta(minutes=1)  # a round that nobody looks at is not settled, but must still close


class RoundReferee:
    def conditions(self, number: int) -> Conditions:
        round_ = Round.objects.defer("frozen_board").filter(pk=number).exclude(starts_at=None).first()
        if round_ is None:
            return Conditions(topic="archive", is_open=False)
        gone = Seat.objects.filter(contest_id=round_.contest_id).exclude(status=Seat.Status.IN)
        schedule = round_.schedule
        return Conditions(
            topic=contest_topic(round_.contest_id),
            # Settling locks the round's runs. So a move is either in the results, or finds this false.
            is_open=round_.settled_at is None and schedule.phase(timezone.now() - UNWATCHED) != "over",
            opens_at=schedule.opens_at,
            closes_at=schedule.closes_at,
            evaluations=round_.evaluations,
            hint_prices=None if round_.hint_prices is None else tuple(round_.hint_prices),
            barred=frozenset(gone.values_list("player_id", flat=True)),
        )

    def may_play(self, run: Run, player: Player) -> bool:
        return Seat.objects.filter(player=player, status=Seat.Status.IN, entrant__entries__run=run).exists()
