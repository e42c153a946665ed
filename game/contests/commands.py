"""The console's commands, as posted in JSON: `{"command": "add_time", "seconds": 60}`."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests import actions, planning, seating
from game.contests.models import Contest

T = TypeVar("T")
Order = dict[str, Any]

MAX_NUMBER = 2**53


def value(order: Order, key: str, kind: type[T]) -> T:
    found = order.get(key)
    if type(found) is not kind or (isinstance(found, int) and abs(found) > MAX_NUMBER):
        raise Refusal("malformed", _("“%(key)s” is missing, or has the wrong type."), key=key)
    return found


COMMANDS: dict[str, Callable[[Contest, Order], object]] = {
    "start": lambda contest, order: actions.start_round(contest, value(order, "number", int)),
    "pause": lambda contest, order: actions.pause(contest),
    "resume": lambda contest, order: actions.resume(contest),
    "add_time": lambda contest, order: actions.add_time(contest, value(order, "seconds", int)),
    "end": lambda contest, order: actions.end_round(contest),
    "reveal": lambda contest, order: actions.reveal_results(contest),
    "finish": lambda contest, order: actions.finish(contest),
    "lock": lambda contest, order: actions.lock_entry(contest, locked=value(order, "locked", bool)),
    "announce": lambda contest, order: actions.announce(contest, value(order, "text", str)),
    "show": lambda contest, order: actions.show_scene(
        contest, value(order, "scene", str), value(order, "number", int) if "number" in order else None
    ),
    "rename": lambda contest, order: seating.rename_player(
        contest, value(order, "seat", int), value(order, "name", str)
    ),
    "rename_team": lambda contest, order: seating.rename_team(
        contest, value(order, "entrant", int), value(order, "name", str)
    ),
    "change_team": lambda contest, order: seating.change_team(
        contest, value(order, "seat", int), value(order, "team", str)
    ),
    "remove": lambda contest, order: seating.remove_player(contest, value(order, "seat", int)),
    "ban": lambda contest, order: seating.ban_player(contest, value(order, "seat", int)),
    "remove_round": lambda contest, order: planning.remove_round(contest, value(order, "round", int)),
    "move_round_up": lambda contest, order: planning.move_round_up(contest, value(order, "round", int)),
}


def carry_out(contest: Contest, order: Order) -> None:
    command = COMMANDS.get(value(order, "command", str))
    if command is None:
        raise Refusal("unknown_command", _("There is no such command."))
    command(contest, order)
