"""A simulated player in a placement round, who asks of the server what the contest's page asks."""

import asyncio
import time

from game.rehearsal.browser import Browser
from game.rehearsal.contestant import Contestant, Script
from game.rehearsal.live_socket import LiveSocket, Message
from game.rehearsal.tally import Best, Sightings, Tally

PAUSE_SECONDS = (1.0, 3.0)  # between two moves
CLIENT = "bot"


class Bot(Contestant):
    def __init__(self, name: str, browser: Browser, script: Script, tally: Tally, seed: int) -> None:
        super().__init__(name, browser, script, tally, seed)
        self.run_id: int | None = None
        self.moves_made = 0
        self.move_delays: list[float] = []
        self.bests: list[Best] = []
        self.board = Sightings()
        self._has_run = asyncio.Event()
        self._run_socket: LiveSocket | None = None
        self._pending: dict[int, tuple[Message, float]] = {}  # by number, each with when it was due
        self._sensors: list[str] = []
        self._best_sensors: list[str] = []

    @property
    def unanswered(self) -> list[float]:
        """When each of these moves was due."""
        return [due_at for _move, due_at in self._pending.values()]

    @property
    def is_settled(self) -> bool:
        """Every move is answered, and the board shows the best of them."""
        return not self._pending and (not self.bests or self.board.shows(self.bests[-1].score))

    async def load_round(self) -> None:
        await self._has_run.wait()
        await self._browser.get(f"/runs/{self.run_id}/map.json")
        await self._browser.load([self._script.rule_module])
        self._run_socket = LiveSocket(self._browser, f"/ws/runs/{self.run_id}/", self._hear_run)
        self._sockets.append(self._run_socket)
        await self._browser.get(f"/runs/{self.run_id}/coach/")

    async def play(self, opens_at: float, until: float, drop_every: float | None = None) -> None:
        """Moves keep to a timetable, and each delay counts from it: a slow server cannot thin out its own load."""
        due_at = opens_at + self._random.uniform(0, sum(PAUSE_SECONDS) / 2)
        while due_at < until:
            await asyncio.sleep(due_at - time.monotonic())
            self._move(due_at)
            pause = self._random.uniform(*PAUSE_SECONDS)
            # Right behind a move, when the bot cannot know whether it arrived.
            if drop_every and self._random.random() < pause / drop_every:
                self._drop_connections()
            due_at += pause

    def _move(self, due_at: float) -> None:
        """Fill the map, and then try the best placement so far with one sensor elsewhere."""
        wanted = list(self._sensors)
        if len(wanted) == self._script.max_sensors:
            wanted = list(self._best_sensors or wanted)
        while (site := self._random.choice(self._script.sites)) in wanted:
            pass
        if len(wanted) == self._script.max_sensors:
            wanted.remove(self._random.choice(wanted))
        wanted.append(site)
        self.moves_made += 1
        move = {
            "type": "move",
            "client": CLIENT,
            "seq": self.moves_made,
            "add": [site for site in wanted if site not in self._sensors],
            "remove": [site for site in self._sensors if site not in wanted],
        }
        self._sensors = wanted
        self._pending[self.moves_made] = move, due_at
        if self._run_socket:
            self._run_socket.send(move)

    def _hear_room(self, message: Message) -> None:
        super()._hear_room(message)
        match message["type"]:
            case "standing":
                self.board.note(message["score"], time.monotonic())
            case "contest" if message["you"]["run"]:
                self.run_id = message["you"]["run"]
                self._has_run.set()

    def _hear_run(self, message: Message) -> None:
        match message["type"]:
            case "state":
                self._take_state(message)
            case "open" if self._run_socket:
                for move, _due_at in self._pending.values():
                    self._run_socket.send(move)
            case _:
                self._pending.pop(message.get("seq", 0), None)
                self._tally.note_trouble(message)

    def _take_state(self, state: Message) -> None:
        now = time.monotonic()
        self.ready_at = self.ready_at or now
        acknowledged = [seq for seq in self._pending if seq <= state["acks"].get(CLIENT, 0)]
        due = {seq: self._pending.pop(seq)[1] for seq in acknowledged}
        self.move_delays += [now - due_at for due_at in due.values()]
        best = state["best"]
        if due and best and (not self.bests or best["score"] > self.bests[-1].score):
            # After a reconnect one state may answer several moves.
            made_by = max(due) - state["moves_since_best"]
            self.bests.append(Best(best["score"], due.get(made_by, min(due.values()))))
            self._best_sensors = best["sensors"]
