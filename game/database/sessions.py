"""Django's database sessions, with a third of the queries for a newcomer. A whole hall gets its sessions at once."""

import secrets

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.utils import timezone

from game.database.compiled import CompiledQuery

_session = CompiledQuery(lambda key: Session.objects.filter(session_key=key))


class SessionStore(db.SessionStore):
    def cycle_key(self) -> None:
        self.keys()  # loading forgets a key that is not stored
        if self.session_key is not None:  # without one, the response's save makes a new one anyway
            super().cycle_key()

    def _get_new_session_key(self) -> str:
        # The inherited version looks for a row with that key first, though `create` tries again if there is one.
        return secrets.token_hex(20)

    def _get_session_from_db(self) -> Session | None:
        session = _session.first(self.session_key) if self.session_key else None
        if session and session.expire_date > timezone.now():
            return session
        self._session_key = None
        return None
