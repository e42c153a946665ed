"""Where the bots connect."""

import asyncio
import itertools
import ssl
from collections.abc import Callable, Sequence
from typing import TypeVar

LOOPBACK = "127.0.0.1"

P = TypeVar("P", bound=asyncio.Protocol)


class Site:
    """Ports on loopback. Like a load balancer, it takes them in turn and passes over one that is down."""

    def __init__(self, ports: Sequence[int], tls: ssl.SSLContext | None = None) -> None:
        self.host = f"{LOOPBACK}:{ports[0]}"
        self.origin = f"{'https' if tls else 'http'}://{self.host}"
        self.bytes_up = 0
        self.bytes_down = 0
        self._ports = list(ports)
        self._turns = itertools.cycle(range(len(ports)))
        self._tls = tls

    async def connect(self, make_protocol: Callable[[], P]) -> P:
        turn = next(self._turns)
        for port in self._ports[turn:] + self._ports[:turn]:
            try:
                opening = asyncio.get_running_loop().create_connection(
                    make_protocol, LOOPBACK, port, ssl=self._tls
                )
                return (await opening)[1]
            except OSError as error:
                failure = error
        raise failure
