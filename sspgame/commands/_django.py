"""For commands that need settings or the database."""

import atexit
import os
from contextlib import ExitStack


def setup_django(*, prepare: bool = True) -> None:
    """Call inside `run`, before importing anything from `game`.

    With `prepare`, the database is migrated and has the shipped levels, and `restore` refuses while this process runs.
    To use another data folder, set SSP_DATA_DIR first.
    """
    import django

    # A value that is set already belongs to another project, whose database must not be migrated.
    os.environ["DJANGO_SETTINGS_MODULE"] = "sspgame.settings"
    django.setup()
    from django.db import connection

    until_exit = ExitStack()
    atexit.register(until_exit.close)
    if connection.vendor == "postgresql":
        until_exit.callback(connection.close_pool)  # type: ignore[attr-defined]
    if prepare:
        from game.operations import backups, startup

        until_exit.enter_context(backups.game_running())
        startup.prepare()
