"""Serve the game."""

import argparse
import os
import socket
import sys
from contextlib import ExitStack

from sspgame.commands import CommandError
from sspgame.commands._django import setup_django

DEFAULT_PORT = 8000
LOOPBACK = "127.0.0.1"
EVERYWHERE = "0.0.0.0"


def port_number(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65_535):
        raise argparse.ArgumentTypeError("a port is a number from 0 to 65535")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=port_number, default=DEFAULT_PORT, metavar="N", help="default: %(default)s"
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--lan", action="store_true", help="open the game to the room, and show its QR code")
    where.add_argument(
        "--bind", default=LOOPBACK, metavar="ADDRESS", help="listen here, for a proxy elsewhere"
    )
    parser.add_argument("--no-worker", action="store_true", help="leave levels and towns to `sspgame worker`")


def run(args: argparse.Namespace) -> int:
    from game.operations.addresses import claim_port
    from game.operations.children import supervised
    from game.server.selector import lift_socket_limit

    host = EVERYWHERE if args.lan else args.bind
    port = claim_port(host, args.port)
    if args.lan:
        _open_to_the_room(port)
    lift_socket_limit()
    setup_django()

    from django.db import connection

    from game.server.daphne_server import GameServer
    from game.server.limits import raise_open_files_limit, shorten_pauses
    from game.towns.stocking import stock_first_towns
    from sspgame.asgi import application

    raise_open_files_limit()
    if not args.no_worker:
        stock_first_towns()
    shorten_pauses()
    welcome = _welcome(f"http://{_own_name(host)}:{port}", with_qr_code=args.lan)
    # SQLite's stays open: whoever closes the last one must checkpoint, and that would be every request.
    if connection.vendor != "sqlite":
        connection.close()
    with ExitStack() as children:

        def ready() -> None:
            print(welcome, flush=True)
            if not args.no_worker:
                children.enter_context(supervised("worker", [sys.executable, "-m", "sspgame", "worker"]))

        server = GameServer(application, host, port, ready)
        server.run()
    return 0 if server.listening_addresses else 1


def _own_name(host: str) -> str:
    if host in (LOOPBACK, EVERYWHERE, "::"):
        return LOOPBACK
    return f"[{host}]" if ":" in host else host


def _open_to_the_room(port: int) -> None:
    """Runs before the settings are read. The worker inherits the same values."""
    from game.operations.addresses import lan_addresses

    addresses = lan_addresses()
    if not os.environ.get("SSP_PUBLIC_URL"):
        if not addresses:
            raise CommandError("This computer is on no network. Join the room's Wi-Fi, or leave out --lan.")
        os.environ["SSP_PUBLIC_URL"] = f"http://{addresses[0]}:{port}"
    name = socket.gethostname().lower().removesuffix(".local")
    allowed = [os.environ.get("SSP_ALLOWED_HOSTS", ""), *addresses, name, f"{name}.local"]
    os.environ["SSP_ALLOWED_HOSTS"] = ",".join(allowed)


def _welcome(own_url: str, *, with_qr_code: bool) -> str:
    from django.conf import settings

    from game.players.invitations import host_invitation

    # Behind TLS the game answers only at its public address.
    url = settings.PUBLIC_URL if settings.SECURE_SSL_REDIRECT else own_url
    lines = [f"Serious Sensor Placement is running at {url}/"]
    if with_qr_code:
        lines += [f"Players in the room open {settings.PUBLIC_URL}/", _qr_code(f"{settings.PUBLIC_URL}/")]
    if settings.SECURE_SSL_REDIRECT and not settings.TRUSTED_PROXIES:
        lines.append(
            "SSP_PUBLIC_URL is https, so pages will not load until SSP_TRUSTED_PROXIES names your proxy."
        )
    if invitation := host_invitation():
        lines += ["To host contests and classes, create the administrator's account with this one-time link:"]
        lines += [f"  {url}{invitation.get_absolute_url()}"]
    return "\n".join([*lines, f"Data is kept in {settings.DATA_DIR}", "Press Ctrl-C to stop."])


def _qr_code(url: str) -> str:
    import io

    import segno

    text = io.StringIO()
    segno.make(url, error="m").terminal(text, border=2, compact=True)
    if not sys.stdout.isatty() or sys.platform == "win32":
        return text.getvalue()
    # White on black whatever the terminal's theme: cameras do not read an inverted code.
    return "".join(f"\033[97;40m{line}\033[0m\n" for line in text.getvalue().splitlines())
