"""Keeping a rehearsal away from real data. This runs before Django reads its settings."""

import contextlib
import os
import secrets
import tempfile
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from game.rehearsal.plan import Plan, RehearsalError

CONNECT_SECONDS = 5


@contextlib.contextmanager
def scratch_installation(plan: Plan) -> Iterator[Path]:
    """Point the environment at a new data folder, and at no service but those that the plan names.

    The folder has a secret key of its own, and so its own channels in a Redis that others use.
    """
    with contextlib.ExitStack() as stack:
        folder = tempfile.TemporaryDirectory(prefix="sspgame-rehearsal-", ignore_cleanup_errors=True)
        variables = {"SSP_DATA_DIR": stack.enter_context(folder)}
        if plan.redis_url:
            _check_redis(plan.redis_url)
            variables["REDIS_URL"] = plan.redis_url
        if plan.database_url:
            variables["DATABASE_URL"] = stack.enter_context(_scratch_schema(plan.database_url))
        for name in list(os.environ):
            if name.startswith("SSP_") or name in ("DATABASE_URL", "REDIS_URL"):
                del os.environ[name]
        os.environ.update(variables)
        yield Path(folder.name)


def _check_redis(url: str) -> None:
    import redis

    try:
        with redis.Redis.from_url(url, socket_connect_timeout=CONNECT_SECONDS) as client:
            client.ping()
    except (ValueError, redis.RedisError) as error:
        raise RehearsalError(f"--redis-url does not lead to a Redis: {error}") from None


@contextlib.contextmanager
def _scratch_schema(url: str) -> Iterator[str]:
    """The URL of a new schema in that database, from which no other table can be seen."""
    import psycopg

    if not url.startswith(("postgres://", "postgresql://")):
        raise RehearsalError("--database-url must look like postgres://user:password@host/name.")
    schema = f"sspgame_rehearsal_{secrets.token_hex(6)}"
    address, _mark, query = url.partition("?")
    options = dict(parse_qsl(query)) | {"options": f"-c search_path={schema}"}
    scratch_url = f"{address}?{urlencode(options, quote_via=quote)}"

    def execute(statement: str) -> object:
        try:
            with psycopg.connect(scratch_url, autocommit=True, connect_timeout=CONNECT_SECONDS) as connection:
                cursor = connection.execute(statement.encode())
                return cursor.description and cursor.fetchone()
        except psycopg.Error as error:
            reason = str(error).splitlines()[0].replace(urlsplit(url).password or "\0", "…")
            raise RehearsalError(f"The database at --database-url failed: {reason}") from None

    execute(f"CREATE SCHEMA {schema}")
    try:
        if execute("SELECT current_schemas(false)") != ([schema],):
            raise RehearsalError("--database-url ignores the search path. Connect directly, past any pooler.")
        yield scratch_url
    finally:
        execute(f"DROP SCHEMA {schema} CASCADE")
