"""The sockets for playing a run and for watching a hall of fame."""

from urllib.parse import parse_qsl

from game.common.errors import Refusal
from game.levels.access import current_revision, playable_level
from game.play.arenas import conditions_for, playable_run
from game.play.changes import read_change
from game.play.followers import follow
from game.play.hall import Hall, hall_topic, level_hall, overall_hall
from game.play.hall_scopes import Scope, read_scope
from game.play.protocol import HallMessage, MoveMessage, StateMessage
from game.play.states import describe_run
from game.play.writer import writer
from game.push.background import in_thread
from game.push.feeds import Feed
from game.push.sockets import GameSocket, Message


class RunSocket(GameSocket):
    audience = "the run's player or team"
    takes = (MoveMessage,)
    sends = (StateMessage,)
    version = -1

    async def admit(self) -> None:
        def load() -> tuple[str, StateMessage]:
            run = playable_run(self.player, self.route("run_id"))
            conditions = conditions_for(run)
            return conditions.topic, describe_run(run, conditions)

        topic, state = await in_thread(load)
        self.cleanup.callback(follow(topic, self.route("run_id"), self))
        await self.show(state)

    async def show(self, state: StateMessage) -> None:
        self.version = max(self.version, state["version"])
        await self.push(state)

    async def on_move(self, message: Message) -> None:
        assert self.player_id is not None
        change = read_change(message, self.route("run_id"), self.player_id)
        version_before = self.version

        async def answer(result: StateMessage | Refusal) -> None:
            if isinstance(result, Refusal):
                await self.refuse(result, message)
            elif not version_before < result["version"] <= self.version:
                # A state between those versions has reached this socket through the hub already.
                await self.show(result)

        writer.submit(change, answer)

    on_submit = on_move


class HallSocket(GameSocket):
    audience = "anybody who may play the level"
    sends = (HallMessage,)

    async def admit(self) -> None:
        level = await in_thread(lambda: playable_level(self.player, self.route("slug")))
        revision = current_revision(level)
        topic, scope = hall_topic(revision.pk), await self.asked_scope()
        self.cleanup.callback(
            Feed(topic + scope.query, [topic], lambda: level_hall(revision, scope)).watch(self.show)
        )

    async def asked_scope(self) -> Scope:
        query = dict(parse_qsl(self.scope["query_string"].decode("latin-1")))
        return await in_thread(lambda: read_scope(self.player, query))

    async def show(self, hall: Hall) -> None:
        await self.push_if_changed(hall.seen_by(self.player_id))


class OverallHallSocket(HallSocket):
    audience = "anybody"

    async def admit(self) -> None:
        # It reads every level's board, so it follows no topic and is only reloaded every few seconds.
        scope = await self.asked_scope()
        self.cleanup.callback(
            Feed(f"hall.overall{scope.query}", [], lambda: overall_hall(scope)).watch(self.show)
        )
