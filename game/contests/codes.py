"""Finding a contest by its code or link.

Only wrong codes count against an address. When they have used up its allowance, the link and the QR code still work,
since they cannot be guessed, and so does the code of any contest that was opened from that address.
"""

import unicodedata

from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.common.throttle import Throttle, limit_guesses
from game.contests.models import Contest
from game.database.compiled import CompiledQuery

CODE_LENGTH = 6
MAX_TYPED_LENGTH = 100
KNOWN_SECONDS = 12 * 3600

wrong_codes = Throttle(burst=60, per_second=1 / 5)
# This limits nothing. Its empty bucket remembers for `KNOWN_SECONDS` that an address has opened a contest.
known_rooms = Throttle(burst=1, per_second=1 / KNOWN_SECONDS)
_by_link = CompiledQuery(lambda code, key: Contest.objects.filter(code=code, link_key=key))


def invitation_path(contest: Contest) -> str:
    return reverse("contests:invitation", args=[contest.code, contest.link_key])


def remember_room(contest: Contest, address: str) -> None:
    known_rooms.take((address, contest.link_key))


def contest_by_link(code: str, key: str, address: str) -> Contest:
    contest = _by_link.first(code, key)
    if contest is None:
        raise Refusal(
            "not_found", _("This link leads to no contest. Ask your host for the code."), status=404
        )
    remember_room(contest, address)
    return contest


def contest_by_code(typed: str, address: str) -> Contest:
    plain = unicodedata.normalize("NFKC", typed[:MAX_TYPED_LENGTH])
    code = "".join(character for character in plain if character.isalnum())
    if len(code) != CODE_LENGTH or not (code.isascii() and code.isdigit()):
        raise Refusal("bad_code", _("A code has six digits."))
    contest = Contest.objects.filter(code=code).order_by(F("finished_at").desc(nulls_first=True)).first()
    if contest and known_rooms.exhausted((address, contest.link_key)):
        return contest
    message = _("Too many wrong codes from this network. Scan the QR code, or try again in a minute.")
    contest = limit_guesses(lambda: contest, [(wrong_codes, address)], message)
    if contest is None:
        raise Refusal("wrong_code", _("No contest has that code. Check it on the screen."), status=404)
    remember_room(contest, address)
    return contest
