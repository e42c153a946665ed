"""Follows a hunt for a shared leak: teammates' tests, the deadline and the reveal."""

from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone

from game.hunt.models import Leak
from game.hunt.protocol import HuntMessage
from game.hunt.queries import describe_hunt, playable_hunt
from game.push.background import in_thread
from game.push.feeds import Feed
from game.push.sockets import GameSocket


@dataclass(frozen=True)
class Search:
    hunts: dict[int, HuntMessage]
    changes_at: datetime | None


def load_search(leak_id: int) -> Search:
    leak = Leak.objects.select_related("revision").filter(pk=leak_id).first()
    if leak is None:
        return Search({}, None)
    ahead = [time for time in (leak.closes_at, leak.revealed_at) if time and time > timezone.now()]
    return Search({hunt.pk: describe_hunt(hunt) for hunt in leak.hunts.all()}, min(ahead, default=None))


class HuntSocket(GameSocket):
    audience = "the hunt's player or team"
    sends = (HuntMessage,)

    async def admit(self) -> None:
        leak = (await in_thread(lambda: playable_hunt(self.player, self.route("hunt_id")))).leak
        feed = Feed(leak.topic, [leak.topic], lambda: load_search(leak.pk), lambda search: search.changes_at)
        self.cleanup.callback(feed.watch(self.show))

    async def show(self, search: Search) -> None:
        if hunt := search.hunts.get(self.route("hunt_id")):
            await self.push_if_changed(hunt)
