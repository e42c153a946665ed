"""Look around a class that bots have played in for a term. Your own data is not touched."""

import argparse
import os
import secrets
import shutil
from pathlib import Path

from sspgame.commands import CommandError, serve
from sspgame.commands._django import setup_django

DEFAULT_PORT = 8001
DEFAULT_STUDENTS = 24
MAX_STUDENTS = 300
MARKER = "this-is-a-demo"
# Each of these would tie the demo to the real installation.
REAL_SETTINGS = ("DATABASE_URL", "REDIS_URL", "SSP_PUBLIC_URL", "SSP_SECRET_KEY", "SSP_OIDC_ISSUER")


def student_count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MAX_STUDENTS):
        raise argparse.ArgumentTypeError(f"a demo has 1 to {MAX_STUDENTS} students")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--folder", type=Path, help="default: the data folder's name with -demo added")
    parser.add_argument(
        "--port", type=serve.port_number, default=DEFAULT_PORT, metavar="N", help="default: %(default)s"
    )
    parser.add_argument(
        "--students",
        type=student_count,
        default=DEFAULT_STUDENTS,
        metavar="N",
        help="of a new demo; default: %(default)s",
    )
    parser.add_argument("--fresh", action="store_true", help="throw the last demo away, and fill a new one")
    parser.add_argument("--no-serve", action="store_true", help="only fill the folder")


def run(args: argparse.Namespace) -> int:
    from game.operations.addresses import claim_port

    port = args.port if args.no_serve else claim_port(serve.LOOPBACK, args.port)
    folder = _claim_folder(args.folder, fresh=args.fresh)
    os.environ["SSP_DATA_DIR"] = str(folder)
    for name in REAL_SETTINGS:
        os.environ.pop(name, None)
    setup_django()

    from django.conf import settings

    from game.operations.demo.term import USERNAME, fill_term
    from game.players.models import Player

    if not Player.objects.filter(username=USERNAME).exists():
        print(f"Bots are playing a term in {folder}")
        fill_term(args.students, lambda step: print(f"  {step}"))
    if args.no_serve:
        print(f'The demo is ready. To look around, run: sspgame demo --folder "{folder}"')
        return 0
    print(_tour(f"http://{serve.LOOPBACK}:{port}"))
    # Cookies know no ports, so signing in here would otherwise sign the browser out of the real game.
    settings.SESSION_COOKIE_NAME = "demo_session"
    serve.add_arguments(parser := argparse.ArgumentParser())
    return serve.run(parser.parse_args(["--port", str(port)]))


def _claim_folder(chosen: Path | None, *, fresh: bool) -> Path:
    """Only a new or empty folder, or one that an earlier demo has marked."""
    from platformdirs import user_data_path

    from game.operations.locks import Busy, file_lock

    # Not `environment.data_dir`, which would make the real folder.
    real = (
        Path(os.environ.get("SSP_DATA_DIR") or user_data_path("sspgame", appauthor=False))
        .expanduser()
        .resolve()
    )
    folder = (chosen or Path(f"{real}-demo")).expanduser().resolve()
    if folder.is_relative_to(real) or real.is_relative_to(folder):
        raise CommandError(f"The demo must stay apart from your data in {real}. Choose another --folder.")
    if not (folder / MARKER).exists() and folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise CommandError(f"{folder} holds something other than a demo. Choose another --folder.")
    if fresh and (folder / MARKER).exists():
        try:
            with file_lock(folder / "running.lock", seconds=0):
                pass
        except Busy:
            raise CommandError("The demo is running. Stop it first.") from None
        shutil.rmtree(folder)
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    (folder / MARKER).write_text("`sspgame demo --fresh` deletes this folder.\n", encoding="ascii")
    return folder


def _tour(url: str) -> str:
    """The password is new at each start, and is stored nowhere in the clear."""
    from django.urls import reverse

    from game.classes.cards import printable_code, valid_cards
    from game.operations.demo.term import USERNAME
    from game.players.actions import set_password
    from game.players.models import Player

    password = secrets.token_hex(8)
    set_password(Player.objects.get(username=USERNAME), password)
    lines = [
        "",
        f"Look around as the teacher: {url}{reverse('players:login')}?next={reverse('classes:list')}",
        f"  Username: {USERNAME}",
        f"  Password: {password}",
    ]
    if card := valid_cards().filter(player__is_bot=True).exclude(membership=None).order_by("pk").first():
        lines.append(
            f"Or as a student, in a private window: {url}{reverse('classes:card')}#{printable_code(card)}"
        )
    return "\n".join([*lines, ""])
