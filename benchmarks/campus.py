"""`sspgame rehearse` on a throwaway PostgreSQL and Redis, and what those two cost.

python -m benchmarks.campus --players 1000 --processes 2
"""

import contextlib
import subprocess
import sys
from collections.abc import Iterator

import psutil
from redis import Redis as Client

from tests.support.services import Postgres, Redis

REHEARSE = [sys.executable, "-m", "sspgame", "rehearse"]


class DurablePostgres(Postgres):
    """It waits for the disk at each commit, which the tests' does not."""

    def command(self) -> list[str]:
        return [word for word in super().command() if word != "-F"]


@contextlib.contextmanager
def campus() -> Iterator[list[str]]:
    """Gives the flags that lead a rehearsal to the services."""
    with DurablePostgres() as postgres, Redis() as redis:
        yield ["--database-url", postgres.new_database(), "--redis-url", redis.url]
        with postgres.connect() as connection, Client.from_url(redis.url) as client:
            [log_bytes] = connection.execute("SELECT wal_bytes FROM pg_stat_wal").fetchone()
            traffic = client.info("stats")
        print(f"PostgreSQL  {cpu_seconds(postgres):.1f} s of CPU in all, {log_bytes / 10**6:.0f} MB of log")
        megabytes = [traffic[f"total_net_{way}_bytes"] / 10**6 for way in ("input", "output")]
        print(
            "Redis       {:.1f} s of CPU in all, {:.0f} MB in, {:.0f} MB out".format(
                cpu_seconds(redis), *megabytes
            )
        )


def cpu_seconds(service: Postgres | Redis) -> float:
    """Of the service and all its children, living or ended."""
    head = psutil.Process(service.process.pid)
    while True:
        children = head.children()
        with contextlib.suppress(psutil.NoSuchProcess):  # one ended just now, and next counts for the head
            return sum(sum(process.cpu_times()[:4]) for process in (head, *children))


if __name__ == "__main__":
    with campus() as flags:
        status = subprocess.call([*REHEARSE, *flags, *sys.argv[1:]])
    sys.exit(status)
