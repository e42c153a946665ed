"""Rules on the moves of a round."""

from datetime import timedelta

from django.utils import timezone

from game.contests.formats import format_of
from game.contests.models import Round, Seat, contest_topic
from game.database.compiled import CompiledQuery
from game.play.arenas import Conditions
from game.play.models import Run
from game.players.models import Player

UNWATCHED = timedelta(minutes=1)  # a round that nobody looks at is not settled, but must still close

GONE = (Seat.Status.REMOVED, Seat.Status.BANNED)

_started_round = CompiledQuery(
    lambda pk: Round.objects.defer("frozen_board").filter(pk=pk).exclude(starts_at=None)
)
_shown_out = CompiledQuery(
    lambda contest_id: Seat.objects.filter(contest_id=contest_id, status__in=GONE).values_list(
        "player_id", flat=True
    )
)
_seat_at_run = CompiledQuery(
    lambda player_id, run_id: Seat.objects.filter(
        player_id=player_id, status=Seat.Status.IN, entrant__entries__run_id=run_id
    ).values_list("pk")
)


class RoundReferee:
    def conditions(self, number: int) -> Conditions:
        round_ = _started_round.first(number)
        if round_ is None:
            return Conditions(topic="archive", is_open=False)
        schedule = round_.schedule
        return Conditions(
            topic=contest_topic(round_.contest_id),
            # Settling locks the round's runs. So a move is either in the results, or finds the round closed.
            is_open=round_.settled_at is None and schedule.phase(timezone.now() - UNWATCHED) != "over",
            opens_at=schedule.opens_at,
            closes_at=schedule.closes_at,
            evaluations=round_.evaluations,
            hint_prices=None if round_.hint_prices is None else tuple(round_.hint_prices),
            explains=not format_of(round_).hides_explanations,
            barred=frozenset(_shown_out(round_.contest_id)),
        )

    def may_play(self, run: Run, player: Player) -> bool:
        return bool(_seat_at_run(player.pk, run.pk))
