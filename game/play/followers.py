"""Brings a run's new states to every socket of this process that has it open: other tabs and teammates."""

import asyncio
import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

from django.db import Error

from game.play.arenas import conditions_for
from game.play.models import Run
from game.play.protocol import StateMessage
from game.play.states import describe_run
from game.push.background import in_thread, spawn
from game.push.feeds import CATCH_UP_SECONDS
from game.push.hub import Event, hub

logger = logging.getLogger(__name__)


class Follower(Protocol):
    version: int

    async def show(self, state: StateMessage) -> None: ...


@dataclass
class _Topic:
    name: str
    followers: dict[int, set[Follower]] = field(default_factory=dict)

    async def run(self) -> None:
        unsubscribe = hub.subscribe(self.name, self._hear)
        try:
            while self.followers:
                await asyncio.sleep(CATCH_UP_SECONDS)
                await self._catch_up()
        finally:
            unsubscribe()
            del _topics[self.name]

    def _hear(self, event: Event) -> None:
        if states := [
            (run_id, state) for run_id, state in event.get("states", ()) if run_id in self.followers
        ]:
            spawn(self._show(states, repriced=event.get("repriced", False)))

    async def _show(self, states: list[tuple[int, StateMessage]], *, repriced: bool = False) -> None:
        """A hint changes a run's penalty but not its version."""
        for run_id, state in states:
            for follower in tuple(self.followers.get(run_id, ())):
                if state["version"] > follower.version or (repriced and state["version"] == follower.version):
                    await follower.show(state)

    async def _catch_up(self) -> None:
        seen = {
            run_id: min(each.version for each in followers) for run_id, followers in self.followers.items()
        }
        try:
            await self._show(await in_thread(lambda: _newer_states(seen)))
        except Error as error:
            logger.warning("Open games could not catch up: %s", error)


_topics: dict[str, _Topic] = {}


def follow(topic_name: str, run_id: int, follower: Follower) -> Callable[[], None]:
    """Returns the function that stops following."""
    if topic_name not in _topics:
        _topics[topic_name] = _Topic(topic_name)
        spawn(_topics[topic_name].run())
    followers = _topics[topic_name].followers
    followers.setdefault(run_id, set()).add(follower)

    def stop() -> None:
        followers[run_id].discard(follower)
        if not followers[run_id]:
            del followers[run_id]

    return stop


def _newer_states(seen: dict[int, int]) -> list[tuple[int, StateMessage]]:
    versions = Run.objects.filter(pk__in=seen).values_list("pk", "version")
    behind = [run_id for run_id, version in versions if version > seen[run_id]]
    runs = Run.objects.filter(pk__in=behind).select_related("revision")
    return [(run.pk, describe_run(run, conditions_for(run))) for run in runs]
