"""The sockets of players, hosts and the projector. They only listen: moves go to the run's own socket."""

from datetime import datetime

from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.contests import messages
from game.contests.locking import no_such_contest
from game.contests.models import contest_topic
from game.contests.presence import presence
from game.contests.protocol import (
    ConsoleMessage,
    ContestMessage,
    OwnContestMessage,
    ProjectorMessage,
    StandingMessage,
)
from game.contests.queries import check_seated, hosted_contest, own_seat, projected_contest
from game.contests.room import load_room
from game.contests.snapshot import Room
from game.push.background import in_thread
from game.push.feeds import Feed
from game.push.sockets import GameSocket, Outgoing

# How many `standing` messages a room gets in a second. Up to 300 players, everybody then gets every snapshot.
BOARDS_A_SECOND = 600
HEAD_COUNTS_A_SECOND = 100  # in the lobby, while the server is busy letting people in


def _changes_at(room: Room | None) -> datetime | None:
    return room.changes_at if room else None


class RoomSocket(GameSocket):
    """Who may watch is checked again with every snapshot."""

    _last_board: tuple[object, datetime] | None = None

    def watch(self, contest_id: int) -> None:
        self._sent: dict[object, Outgoing] = {}
        topic = contest_topic(contest_id)
        feed = Feed(topic, [topic], lambda: load_room(contest_id), _changes_at)
        self._leave = feed.watch(self._show)
        self.cleanup.callback(self._leave)

    def describe(self, room: Room) -> list[Outgoing]:
        """The messages for this watcher. Raises Refusal if they may no longer watch."""
        raise NotImplementedError

    def board_is_due(self, room: Room, own_news: object) -> bool:
        """At once when the watcher's own news has changed. Otherwise the larger the room, the less often."""
        if self._last_board:
            news, at = self._last_board
            gap = room.players / (BOARDS_A_SECOND if room.round else HEAD_COUNTS_A_SECOND)
            if news == own_news and 0 <= (room.now - at).total_seconds() < gap:
                return False
        self._last_board = own_news, room.now
        return True

    async def _show(self, room: Room | None) -> None:
        try:
            if room is None:
                raise no_such_contest()
            described = self.describe(room)
        except Refusal as refusal:
            self._leave()
            await self.turn_away(refusal)
            return
        for message in described:
            # Comparing is far cheaper than encoding, and most of a large room's messages have not changed.
            if self._sent.get(message["type"]) != message:
                self._sent[message["type"]] = message
                await self.push(message)


class PlayerSocket(RoomSocket):
    audience = "its players"
    sends = (OwnContestMessage, StandingMessage)

    async def admit(self) -> None:
        seat = await in_thread(lambda: own_seat(self.player, self.route("contest_id")))
        self.cleanup.callback(presence.arrive(seat.contest_id, seat.pk))
        self.watch(seat.contest_id)

    def describe(self, room: Room) -> list[Outgoing]:
        seat = room.seats.get(self.player_id or 0)
        if seat is None:
            raise no_such_contest()
        check_seated(seat.status)
        header: OwnContestMessage = {**messages.contest(room, self.language), "you": messages.you(room, seat)}
        own = room.live.line(seat.entrant_id)
        is_due = self.board_is_due(room, (header, own and own["score"]))
        return [header, messages.standing(room, seat.entrant_id)] if is_due else []


class HostSocket(RoomSocket):
    audience = "its hosts"
    sends = (ContestMessage, ConsoleMessage)

    async def admit(self) -> None:
        self.watch((await in_thread(lambda: hosted_contest(self.player, self.route("contest_id")))).pk)

    def describe(self, room: Room) -> list[Outgoing]:
        if self.player_id not in room.hosts:
            raise no_such_contest()
        header = messages.contest(room, self.language)
        return [header, messages.console(room)] if self.board_is_due(room, header) else []


class ProjectorSocket(RoomSocket):
    audience = "anybody with the link"
    sends = (ProjectorMessage,)

    async def admit(self) -> None:
        self.watch((await in_thread(lambda: projected_contest(self.route("token")))).pk)

    def describe(self, room: Room) -> list[Outgoing]:
        if room.contest.projector_token != self.route("token"):
            raise Refusal("link_renewed", _("The host has replaced this projector link."), status=404)
        return [messages.projector(room, self.language)]
