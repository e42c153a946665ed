"""The CPU time of the steps that grow with a room, without any network, on SQLite.

python -m benchmarks.costs
"""

import itertools
import random
import time
from collections.abc import Callable

from game.rehearsal.plan import Plan
from game.rehearsal.scratch import scratch_installation
from game.server.limits import shorten_pauses
from sspgame.commands._django import setup_django

PLAYERS = 1_000


def show(name: str, work: Callable[[], object], repeats: int) -> None:
    started = time.process_time()
    for _repeat in range(repeats):
        work()
    print(f"{name:<44}{1000 * (time.process_time() - started) / repeats:7.1f} ms")


def measure() -> None:
    from django.utils import timezone

    from game.contests import messages
    from game.contests.room import load_room
    from game.levels.bundles import load_built_level
    from game.play.changes import Change
    from game.play.models import Run
    from game.play.moves import apply_changes
    from game.push.sockets import encode
    from tests.support.contests import make_contest, plan, seat_players, start_now
    from tests.support.game import make_player

    contest = make_contest(make_player(is_teacher=True), plan("c-town"))
    seat_players(contest, *(f"Bot {number}" for number in range(PLAYERS)))
    built_level = load_built_level(start_now(contest).revision)
    dice, numbers = random.Random(0), itertools.count(1)
    placed = dict.fromkeys(Run.objects.values_list("pk", "player_id"), ())
    turns = itertools.cycle(list(placed))

    def batch(size: int) -> None:
        changes = []
        for key in itertools.islice(turns, size):
            old, placed[key] = (
                placed[key],
                tuple(dice.sample(built_level.free_sites, built_level.max_sensors)),
            )
            changes.append(Change(*key, "bot", next(numbers), timezone.now(), placed[key], old))
        assert all(isinstance(answer, dict) for answer in apply_changes(changes))

    for _batch in range(PLAYERS // 100):
        batch(100)
    shorten_pauses()
    show("a batch of 1 move", lambda: batch(1), 200)
    show("a batch of 50 moves", lambda: batch(50), 20)
    show(f"reading a room of {PLAYERS:,}", lambda: load_room(contest.pk), 20)
    room = load_room(contest.pk)
    show(
        "writing all its standings",
        lambda: [encode(messages.standing(room, each)) for each in room.members],
        10,
    )
    show("writing its console", lambda: encode(messages.console(room)), 10)
    print(f"the console's message: {len(encode(messages.console(room))) / 1000:.0f} kB")
    show("for comparison, summing 100,000 squares", lambda: sum(n * n for n in range(100_000)), 20)


if __name__ == "__main__":
    with scratch_installation(Plan(PLAYERS, seconds=0)):
        setup_django()
        measure()
