"""The sockets for playing a run and for watching a hall of fame."""

from game.common.background import in_thread
from game.common.errors import Refusal
from game.common.feeds import Feed
from game.common.sockets import GameSocket, Message
from game.levels.access import current_revision, playable_level
from game.play.arenas import conditions_for, playable_run
from game.play.changes import read_change
from game.play.followers import follow
from game.play.hall import Hall, hall_topic, level_hall, overall_hall
from game.play.states import State, describe_run
from game.play.writer import writer


class RunSocket(GameSocket):
    message_types = ("move", "submit")
    version = -1

    async def admit(self) -> None:
        def load() -> tuple[str, State]:
            run = playable_run(self.player, self.route("run_id"))
            conditions = conditions_for(run)
            return conditions.topic, describe_run(run, conditions)

        topic, state = await in_thread(load)
        self.cleanup.callback(follow(topic, self.route("run_id"), self))
        await self.show(state)

    async def show(self, state: State) -> None:
        self.version = max(self.version, state["version"])
        await self.push(state)

    async def on_move(self, message: Message) -> None:
        assert self.player_id is not None
        change = read_change(message, self.route("run_id"), self.player_id)
        version_before = self.version

        async def answer(result: State | Refusal) -> None:
            if isinstance(result, Refusal):
                await self.refuse(result, message)
            elif (
                not version_before < result["version"] <= self.version
            ):  # else the hub has brought it already
                await self.show(result)

        writer.submit(change, answer)

    on_submit = on_move


class HallSocket(GameSocket):
    async def admit(self) -> None:
        level = await in_thread(lambda: playable_level(self.player, self.route("slug")))
        revision = current_revision(level)
        topic = hall_topic(revision.pk)
        self.cleanup.callback(Feed(topic, [topic], lambda: level_hall(revision)).watch(self.show))

    async def show(self, hall: Hall) -> None:
        await self.push_if_changed(hall.seen_by(self.player_id))


class OverallHallSocket(HallSocket):
    async def admit(self) -> None:
        # It reads every level's board, so it follows no topic and makes do with the feed's slow catching up.
        self.cleanup.callback(Feed("hall.overall", [], overall_hall).watch(self.show))
