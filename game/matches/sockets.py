"""The socket on which a match is played, alone, in a duel or in a room."""

from datetime import datetime

from game.common.errors import Refusal
from game.matches.access import own_match
from game.matches.locking import no_such_match
from game.matches.messages import describe_match
from game.matches.picks import read_act, writer
from game.matches.protocol import MatchMessage, PickedMessage, PickMessage, ReadyMessage
from game.matches.snapshot import Snapshot, load_match
from game.push.background import in_thread
from game.push.feeds import Feed
from game.push.sockets import GameSocket, Message


def _due_at(snapshot: Snapshot | None) -> datetime | None:
    return snapshot.match.due_at if snapshot else None


class MatchSocket(GameSocket):
    audience = "the match's players"
    takes = (PickMessage, ReadyMessage)
    sends = (MatchMessage, PickedMessage)

    _shown: MatchMessage | None = None

    async def admit(self) -> None:
        match, self._contender_id = await in_thread(lambda: own_match(self.player, self.route("match_id")))
        feed = Feed(match.topic, [match.topic], lambda: load_match(match.pk), _due_at)
        self._leave = feed.watch(self._show)
        self.cleanup.callback(self._leave)

    async def on_pick(self, message: Message) -> None:
        writer.submit(read_act(message, self.route("match_id"), self._contender_id), self._answer)

    on_ready = on_pick

    async def _answer(self, result: PickedMessage | Refusal | None) -> None:
        if isinstance(result, Refusal):
            await self.refuse(result)
        elif result:
            await self.push(result)

    async def _show(self, snapshot: Snapshot | None) -> None:
        if snapshot is None or self._contender_id not in snapshot.contenders:
            self._leave()
            await self.turn_away(no_such_match())
        elif (message := describe_match(snapshot, self._contender_id, self.language)) != self._shown:
            self._shown = message
            await self.push(message)
