"""A room of bots in a placement round."""

import asyncio
import time
from collections import Counter
from typing import Any

from game.rehearsal import records
from game.rehearsal.bot import Bot
from game.rehearsal.crowd import Crowd, wait_until
from game.rehearsal.tally import Sightings, percentile_ms


class PlacingCrowd(Crowd[Bot]):
    def make_bot(self, *arguments: Any) -> Bot:
        return Bot(*arguments)

    async def play(self) -> None:
        until = self.opens_at + self._plan.seconds
        await asyncio.gather(*(bot.play(self.opens_at, until, self._plan.drop_every) for bot in self.bots))

    async def finish(self) -> None:
        """Wait for the last answers and boards, and end the round."""
        await wait_until(lambda: all(bot.is_settled and self._console_shows(bot) for bot in self.bots))
        self.stopped_at = time.monotonic()
        errors = self.tally.errors
        for bot in self.bots:
            errors["a move was never answered"] += len(bot.unanswered)
            if bot.bests:
                errors["a player's board never showed their best"] += not bot.board.shows(bot.bests[-1].score)
                errors["the console never showed a best"] += not self._console_shows(bot)
        await self.command("end")
        await self._insist(lambda: self.contest["phase"] == "results", "The round's results did not come.")
        errors["the projector did not show the winner"] += not await wait_until(self._projector_shows_winner)

    def delays(self) -> dict[str, Any]:
        """A move that was never answered counts until the bots gave up."""
        moves, boards, console = [], [], []
        for bot in self.bots:
            moves += [*bot.move_delays, *(self.stopped_at - due_at for due_at in bot.unanswered)]
            boards += bot.board.delays(bot.bests, self.stopped_at)
            console += self.console[bot.name].delays(bot.bests, self.stopped_at)
        return {
            "moves": sum(len(bot.move_delays) for bot in self.bots),
            **{f"move_p{percent}_ms": percentile_ms(moves, percent) for percent in (50, 95, 99)},
            "move_max_ms": percentile_ms(moves, 100),
            "bests": sum(len(bot.bests) for bot in self.bots),
            **{f"board_p{percent}_ms": percentile_ms(boards, percent) for percent in (50, 95)},
            "console_p95_ms": percentile_ms(console, 95),
        }

    def audit(self) -> tuple[int, Counter[str]]:
        return records.audit(self.bots)

    def _console_shows(self, bot: Bot) -> bool:
        return not bot.bests or self.console[bot.name].shows(bot.bests[-1].score)

    def _projector_shows_winner(self) -> bool:
        shown = Sightings([line["score"] for line in self.projector["board"][:1]])
        return all(shown.shows(bot.bests[-1].score) for bot in self.bots if bot.bests)
