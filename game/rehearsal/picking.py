"""Bots in a round of Best Spot. In every turn, all of them pick within the same few seconds."""

import asyncio
import time
from collections import Counter
from typing import Any

from game.rehearsal.contestant import Contestant
from game.rehearsal.crowd import Crowd, wait_until
from game.rehearsal.live_socket import LiveSocket, Message
from game.rehearsal.plan import REVEAL_SECONDS
from game.rehearsal.records import stored_picks
from game.rehearsal.tally import percentile_ms

LOOK_SECONDS = 1.0  # from a turn's start to the first pick
RUSH_SECONDS = 3.0
MOST_SECONDS = 600  # for the whole round


class PickingBot(Contestant):
    def __init__(self, *arguments: Any, drop_every: float | None = None) -> None:
        super().__init__(*arguments)
        self.due_at: dict[int, float] = {}  # of each turn's pick
        self.saved: dict[int, tuple[str, float]] = {}  # each acknowledged site, and when that was
        self.revealed_at: dict[int, float] = {}
        self.points: list[int] = []
        self.drop_every = drop_every
        self._match_id: asyncio.Future[int] = asyncio.get_running_loop().create_future()
        self._map: Message = {}
        self._socket: LiveSocket | None = None
        self._pending: Message | None = None

    async def load_round(self) -> None:
        match_id = await self._match_id
        self._map = (await self._browser.get(f"/matches/{match_id}/map.json")).json()
        await self._browser.load([self._script.rule_module])
        self._socket = LiveSocket(self._browser, f"/ws/matches/{match_id}/", self._hear_match)
        self._sockets.append(self._socket)

    def _hear_room(self, message: Message) -> None:
        super()._hear_room(message)
        if message["type"] == "contest" and message["round"] and not self._match_id.done():
            self._match_id.set_result(message["round"]["details"]["match"])

    def _hear_match(self, message: Message) -> None:
        match message["type"]:
            case "match":
                self._take_match(message)
            case "picked":
                self._note_saved(message["turn"], message["site"])
            case "open" if self._pending and self._socket:
                self._socket.send(self._pending)
            case _:
                self._tally.note_trouble(message)

    def _take_match(self, match: Message) -> None:
        now, turn = time.monotonic(), match["turn"]
        self.ready_at = self.ready_at or now
        self.points = match["you"]["points"]
        if site := match["you"]["pick"]:
            self._note_saved(turn["number"], site)
        if match["phase"] == "reveal":
            self.revealed_at.setdefault(turn["number"], now)
        elif match["phase"] == "picking" and turn["number"] not in self.due_at:
            # By the server's timetable, so that a slow server cannot spread out its own load.
            opened_at = match["deadline"] / 1000 - match["seconds"] - time.time() + now
            due_at = self.due_at[turn["number"]] = (
                opened_at + LOOK_SECONDS + self._random.uniform(0, RUSH_SECONDS)
            )
            asyncio.get_running_loop().call_later(due_at - now, self._pick, turn)

    def _pick(self, turn: Message) -> None:
        budget, costs = turn["budget"], self._map["costs"]
        free = [
            site
            for site in self._map["sites"]
            if site not in turn["town"]["installed"] and (budget is None or costs.get(site, 0) <= budget)
        ]
        self._pending = {"type": "pick", "turn": turn["number"], "site": self._random.choice(free)}
        if self._socket:
            self._socket.send(self._pending)
        # Right behind a pick, when the bot cannot know whether it arrived.
        seconds_a_turn = LOOK_SECONDS + RUSH_SECONDS + REVEAL_SECONDS
        if self.drop_every and self._random.random() < seconds_a_turn / self.drop_every:
            self._drop_connections()

    def _note_saved(self, turn: int, site: str) -> None:
        self.saved.setdefault(turn, (site, time.monotonic()))
        if self._pending and self._pending["turn"] == turn:
            self._pending = None


class PickingCrowd(Crowd[PickingBot]):
    def make_bot(self, *arguments: Any) -> PickingBot:
        return PickingBot(*arguments, drop_every=self._plan.drop_every)

    async def play(self) -> None:
        """The round ends by itself after its last reveal."""
        await wait_until(lambda: self.contest["phase"] == "results", MOST_SECONDS)
        self.stopped_at = time.monotonic()

    async def finish(self) -> None:
        await self._insist(lambda: self.contest["phase"] == "results", "The round's results did not come.")
        turns, errors = self.contest["round"]["details"]["turns"], self.tally.errors
        for bot in self.bots:
            errors["a pick was never acknowledged"] += turns - len(bot.saved)
            errors["a reveal never arrived"] += turns - len(bot.revealed_at)
        best = max(sum(bot.points) for bot in self.bots)
        is_shown = await wait_until(lambda: [line["score"] for line in self.projector["board"][:1]] == [best])
        errors["the projector did not show the winner"] += not is_shown

    def delays(self) -> dict[str, Any]:
        """A reveal is due with the turn's last pick. What never came counts until the round's end."""
        closes_at: dict[int, float] = {}
        picks = []
        for bot in self.bots:
            for turn, due_at in bot.due_at.items():
                closes_at[turn] = max(closes_at.get(turn, due_at), due_at)
                picks.append(bot.saved.get(turn, ("", self.stopped_at))[1] - due_at)
        reveals = [
            bot.revealed_at.get(turn, self.stopped_at) - at
            for bot in self.bots
            for turn, at in closes_at.items()
        ]
        return {
            "picks": sum(len(bot.saved) for bot in self.bots),
            "reveals": sum(len(bot.revealed_at) for bot in self.bots),
            **{
                f"{name}_{label}_ms": percentile_ms(seconds, percent)
                for name, seconds in (("pick", picks), ("reveal", reveals))
                for label, percent in (("p50", 50), ("p95", 95), ("max", 100))
            },
        }

    def audit(self) -> tuple[int, Counter[str]]:
        stored = stored_picks(self._script)
        lost, errors = 0, Counter[str]()
        for bot in self.bots:
            details = stored.get(bot.name) or {"picks": [], "points": []}
            picks = dict(enumerate(details["picks"], start=1))
            lost += sum(picks.get(turn) != site for turn, (site, _at) in bot.saved.items())
            errors["the stored points are not those shown"] += details["points"] != bot.points
        return lost, errors
