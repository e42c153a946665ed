"""A room of bots, with a host at the console and a projector."""

import asyncio
import contextlib
import time
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Awaitable, Callable, Iterator
from typing import Any, Generic, TypeVar

from game.rehearsal.browser import Browser
from game.rehearsal.contestant import Contestant, Script
from game.rehearsal.live_socket import LONGEST_WAIT_SECONDS, LiveSocket, Message
from game.rehearsal.plan import Plan, RehearsalError
from game.rehearsal.site import Site
from game.rehearsal.tally import Sightings, Tally

JOIN_SECONDS = 600
PATIENCE_SECONDS = 30
POLL_SECONDS = 0.05


BotKind = TypeVar("BotKind", bound=Contestant)


class Crowd(ABC, Generic[BotKind]):
    """Call `join`, `start_round`, `play` and `finish` in this order, and `leave` in any case."""

    def __init__(self, plan: Plan, site: Site, script: Script) -> None:
        self.tally = Tally()
        self._plan = plan
        self.bots = [
            self.make_bot(
                f"Bot {number}", Browser(site, is_cached=plan.is_cached), script, self.tally, plan.seed
            )
            for number in range(1, plan.players + 1)
        ]
        self.console: dict[str, Sightings] = defaultdict(Sightings)  # by name
        self.contest: Message = {}  # as the console has it
        self.projector: Message = {}
        self.join_seconds = self.opens_at = self.stopped_at = 0.0
        self._script = script
        self._host = Browser(site, script.host_cookies)
        self._screen = Browser(site)
        self._sockets: list[LiveSocket] = []
        self._loading: asyncio.Task[None] | None = None

    async def join(self) -> None:
        """Everybody scans the code in the same instant."""
        contest, token = self._script.contest_id, self._script.projector_token
        await self._host.visit(f"/contests/{contest}/")
        await self._screen.visit(f"/projector/{token}/")
        self._sockets = [
            LiveSocket(self._host, f"/ws/contests/{contest}/console/", self._hear),
            LiveSocket(self._screen, f"/ws/projector/{token}/", self._hear),
        ]
        await self._insist(lambda: bool(self.contest and self.projector), "The console did not connect.")
        started = time.monotonic()
        joined = await self._all(Contestant.join, JOIN_SECONDS)
        self.join_seconds = time.monotonic() - started
        if not joined:
            raise RehearsalError(f"No bot could join: {next(iter(self.tally.errors))}.")
        self.bots = joined

    async def start_round(self) -> None:
        """Returns as the countdown ends, whether or not every bot has its map by then."""
        self._loading = asyncio.create_task(self._load_round())
        await self.command("start", number=1)
        await self._insist(lambda: bool(self.contest["round"]), "The round did not start.")
        self.opens_at = self.contest["round"]["starts_at"] / 1000 - time.time() + time.monotonic()
        await asyncio.sleep(self.opens_at - time.monotonic())

    @abstractmethod
    def make_bot(self, *arguments: Any) -> BotKind: ...

    @abstractmethod
    async def play(self) -> None: ...

    @abstractmethod
    async def finish(self) -> None:
        """See the round to its results, and note what never came."""

    @abstractmethod
    def delays(self) -> dict[str, Any]:
        """The format's own figures for the report."""

    @abstractmethod
    def audit(self) -> tuple[int, Counter[str]]:
        """How much that was acknowledged is not stored, and what else is wrong. It queries the database."""

    async def command(self, name: str, **arguments: object) -> None:
        path = f"/contests/{self._script.contest_id}/commands/"
        await self._host.post_json(path, {"command": name, **arguments})

    @contextlib.contextmanager
    def outage(self) -> Iterator[None]:
        """Lost sockets are no error in this block, nor while the last of them return."""

        def end() -> None:
            self.tally.outages -= 1

        self.tally.outages += 1
        try:
            yield
        finally:
            asyncio.get_running_loop().call_later(LONGEST_WAIT_SECONDS, end)

    def leave(self) -> None:
        if self._loading:
            self._loading.cancel()
        for bot in self.bots:
            bot.leave()
        for socket in self._sockets:
            socket.close()
        self._host.close()
        self._screen.close()

    async def _load_round(self) -> None:
        await self._all(lambda bot: bot.load_round(), JOIN_SECONDS)

    async def _all(self, step: Callable[[BotKind], Awaitable[None]], seconds: float) -> list[BotKind]:
        """Returns the bots that got through."""

        async def attempt(bot: BotKind) -> BotKind | None:
            try:
                async with asyncio.timeout(seconds):
                    await step(bot)
            except (OSError, RehearsalError) as error:
                self.tally.errors[str(error) or "a page took too long"] += 1
                bot.leave()
                return None
            return bot

        return [bot for bot in await asyncio.gather(*map(attempt, self.bots)) if bot]

    async def _insist(self, condition: Callable[[], bool], complaint: str) -> None:
        if not await wait_until(condition):
            raise RehearsalError(complaint)

    def _hear(self, message: Message) -> None:
        match message["type"]:
            case "contest":
                self.contest = message
            case "projector":
                self.projector = message
            case "console":
                now = time.monotonic()
                for seat in message["seats"]:
                    self.console[seat["name"]].note(seat["score"], now)
            case _:
                self.tally.note_trouble(message)


async def wait_until(condition: Callable[[], bool], seconds: float = PATIENCE_SECONDS) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        await asyncio.sleep(POLL_SECONDS)
    return True
