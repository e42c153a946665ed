"""Print a one-time link: for the administrator while there is none, and after that for a teacher."""

import argparse

from sspgame.commands._django import setup_django
from sspgame.commands.serve import DEFAULT_PORT, LOOPBACK


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(args: argparse.Namespace) -> None:
    setup_django()
    from django.conf import settings

    from game.players.invitations import host_invitation, invite_teacher

    invitation = host_invitation() or invite_teacher()
    url = settings.PUBLIC_URL or f"http://{LOOPBACK}:{DEFAULT_PORT}"
    print(f"This link makes one {invitation.role}: {url}{invitation.get_absolute_url()}")
