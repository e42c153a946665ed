"""Random hosts, players and clocks: every step is refused clearly or leaves a valid contest."""

import json
import random

import pytest

from game.common.errors import Refusal
from game.contests import messages, planning, seating
from game.contests.commands import carry_out
from game.contests.models import Entry
from game.contests.queries import final_standings
from game.contests.room import load_room
from game.levels.bundles import load_built_level
from game.players.actions import delete_player
from tests.support.contests import hunt_plan, let_time_pass, make_contest, plan, play
from tests.support.game import make_player

STEPS = 120
PHASE_ORDER = {
    "lobby": 0,
    "countdown": 1,
    "running": 2,
    "paused": 2,
    "over": 3,
    "sealed": 4,
    "results": 5,
    "finished": 6,
}
COMMANDS = [
    *["start", "resume"] * 4,
    *["pause", "add_time", "end", "reveal", "lock", "announce", "show", "rename", "rename_team"],
    *["change_team", "remove", "ban", "remove_round", "move_round_up"],
]


class Walk:
    def __init__(self, host, seed):
        self.chance = random.Random(seed)
        self.plans = [plan(), plan(frozen_seconds=400, rivals=["ga"]), plan(is_warm_up=True), hunt_plan()]
        self.contest = make_contest(host, *self.plans[1::-1], self.plans[3], team_size=1 + seed % 2)
        self.sites = load_built_level(self.plans[0].level.current).free_sites
        for _ in range(3):
            seating.join(self.contest, make_player())

    def any_of(self, rows):
        return self.chance.choice(list(rows.order_by("pk")) or [None])

    def command(self, name=None):
        pick, contest = self.chance.choice, self.contest
        seat, round_ = self.any_of(contest.seats), self.any_of(contest.rounds)
        order = {
            "command": name or pick(COMMANDS),
            "seconds": pick([-5, 60, 10**9]),
            "locked": pick([True, False, False]),
        }
        order |= {"number": contest.rounds.exclude(starts_at=None).count() + pick([0, 1, 1, 1])}
        order |= {
            "seat": seat and seat.pk,
            "entrant": seat and seat.entrant_id,
            "round": round_ and round_.pk,
        }
        order |= {key: pick(["", "A", "B", "\0"]) for key in ("name", "team", "text")}
        carry_out(contest, order | {"scene": pick(["board", "totals", "debrief", "podium", "x"])})

    def join(self):
        seat = self.any_of(self.contest.seats)
        player = seat.player if seat and self.chance.random() < 0.4 else make_player()
        seating.join(self.contest, player, self.chance.choice(["", "", "A"]), self.chance.choice(["", "A"]))

    def move(self):
        if seat := self.any_of(self.contest.seats.filter(entrant__entries__run__isnull=False)):
            play(seat, self.chance.sample(self.sites, 3))

    def wait(self):
        let_time_pass(self.contest, self.chance.choice([2, 6, 6, 100, 250]))

    def add_round(self):
        planning.add_round(self.contest, self.chance.choice(self.plans))

    def forget(self):
        if seat := self.any_of(self.contest.seats):
            delete_player(seat.player)

    def step(self, number):
        kinds = [self.command, self.join, self.move, self.wait, self.add_round, self.forget]
        try:
            if number == STEPS - 15:
                self.command("finish")
            else:
                self.chance.choices(kinds, [10, 3, 10, 6, 1, 0.3])[0]()
        except Refusal as refusal:
            assert refusal.status < 500 and str(refusal).endswith(".")


@pytest.mark.parametrize("seed", range(2))
def test_no_sequence_of_actions_breaks_a_contest(teacher, seed):
    walk, progress, stored, frozen, final = Walk(teacher, seed), (0, 0), {}, {}, None
    for number in range(STEPS):
        walk.step(number)
        room = load_room(walk.contest.pk)
        json.dumps([messages.contest(room, "en"), messages.projector(room), messages.console(room)])
        json.dumps([messages.standing(room, entrant) for entrant in room.members])

        assert [round_.number for round_ in room.rounds] == list(range(1, len(room.rounds) + 1))
        started = [round_ for round_ in room.rounds if round_.starts_at]
        assert started == room.rounds[: len(started)] and all(round_.revealed_at for round_ in started[:-1])
        assert (len(started), PHASE_ORDER[room.phase]) >= progress
        progress = len(started), PHASE_ORDER[room.phase]
        scores = [line["score"] for line in room.public.lines]
        assert scores == sorted(scores, reverse=True)
        if room.is_frozen:
            shown = {(line["id"], line["score"]) for line in room.public.lines}
            first = frozen.setdefault(room.round.pk, room.round.frozen_board)
            assert (
                shown <= {(entrant, round(score, 3)) for entrant, score, *_ in first}
                and not room.totals.lines
            )
        for round_ in started:
            if round_.settled_at:
                results = list(
                    Entry.objects.filter(round=round_).order_by("pk").values_list("entrant", "rank", "score")
                )
                assert stored.setdefault(round_.pk, results) == results
        if room.phase == "finished":
            standings = list(final_standings(walk.contest).values_list("pk", "rank", "points"))
            final = standings if final is None else final
            assert standings == final and [row[1] for row in final] == list(range(1, len(final) + 1))
    assert final is not None and stored and any(stored.values())
