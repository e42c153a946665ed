"""A requested change to a run, as read from a socket message."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

import scoring
from game.common.errors import Refusal
from scoring.messages import ScoringError

MAX_CLIENT_LENGTH = 40
MAX_SITE_LENGTH = 255
MAX_SEQ = 2**31
SPARE_SENSORS = 10  # going over the limit is allowed, up to twice the limit plus this


@dataclass(frozen=True)
class Change:
    """Adding and removing, unlike sending whole placements, lets teammates' simultaneous moves both stand."""

    run_id: int
    player_id: int
    client: str
    seq: int
    received_at: datetime
    add: tuple[str, ...] = ()
    remove: tuple[str, ...] = ()
    is_submit: bool = False

    def applied_to(self, sensors: list[str], built_level: scoring.Level) -> list[str]:
        try:
            built_level.indices(self.add)
            built_level.indices(self.remove)
        except ScoringError as error:
            raise Refusal.from_scoring("bad_site", error) from error
        kept = [site for site in sensors if site not in self.remove]
        placed = kept + [site for site in self.add if site not in kept]
        most = 2 * built_level.max_sensors + SPARE_SENSORS
        if len(placed) > most:
            raise Refusal("too_many", _("This map holds at most %(limit)s sensors."), limit=most)
        return placed


def read_change(message: dict[str, Any], run_id: int, player_id: int) -> Change:
    client, seq = message.get("client"), message.get("seq")
    if not _is_text(client, MAX_CLIENT_LENGTH) or type(seq) is not int or not 0 < seq < MAX_SEQ:
        raise Refusal("malformed", _("A move needs a short name in “client” and a positive number in “seq”."))
    return Change(
        run_id,
        player_id,
        str(client),
        seq,
        received_at=timezone.now(),
        add=_sites(message, "add"),
        remove=_sites(message, "remove"),
        is_submit=message["type"] == "submit",
    )


def _sites(message: dict[str, Any], key: str) -> tuple[str, ...]:
    sites = message.get(key, [])
    if not isinstance(sites, list) or not all(_is_text(site, MAX_SITE_LENGTH) for site in sites):
        raise Refusal("malformed", _("“%(key)s” must be a list of site IDs."), key=key)
    return tuple(sites)


def _is_text(value: object, longest: int) -> bool:
    # Neither database stores a NUL or half a surrogate pair.
    return (
        isinstance(value, str)
        and 0 < len(value) <= longest
        and not any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in value)
    )
