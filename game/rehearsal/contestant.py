"""What a simulated player does in a round of any format: join, and keep the contest's socket open."""

import asyncio
import random
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from game.rehearsal.browser import Browser
from game.rehearsal.live_socket import LiveSocket, Message
from game.rehearsal.tally import Tally


@dataclass(frozen=True)
class Script:
    """What every bot knows of the contest."""

    contest_id: int
    invitation: str
    projector_token: str
    host_cookies: dict[str, str]
    sites: Sequence[str]
    max_sensors: int
    format_modules: Sequence[str]  # the addresses of what a page loads once it knows the rounds
    rule_module: str  # and once it has the map


class Contestant(ABC):
    def __init__(self, name: str, browser: Browser, script: Script, tally: Tally, seed: int) -> None:
        self.name = name
        self.ready_at: float | None = None
        self._browser = browser
        self._script = script
        self._tally = tally
        self._random = random.Random(f"{seed} {name}")
        self._is_seated = asyncio.Event()
        self._sockets: list[LiveSocket] = []

    async def join(self) -> None:
        """From scanning the QR code to seeing the lobby."""
        await self._browser.visit(self._script.invitation)
        await self._browser.visit(self._script.invitation, {"name": self.name})
        path = f"/ws/contests/{self._script.contest_id}/"
        self._sockets.append(LiveSocket(self._browser, path, self._hear_room))
        await self._is_seated.wait()
        await self._browser.load(self._script.format_modules)

    @abstractmethod
    async def load_round(self) -> None:
        """Wait for the round, and fetch what its page would."""

    def leave(self) -> None:
        self._browser.close()
        for socket in self._sockets:
            socket.close()

    def _hear_room(self, message: Message) -> None:
        if message["type"] == "standing":
            self._is_seated.set()
        self._tally.note_trouble(message)

    def _drop_connections(self) -> None:
        for socket in self._sockets:
            socket.drop()
