"""One-time links that make somebody a teacher, or the game's administrator."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.players.models import Invitation, Player

LIFETIME = timedelta(days=14)
MAX_OPEN_INVITATIONS = 500
GONE = _("This link has been used or has expired. Ask for a new one.")


def open_invitations() -> QuerySet[Invitation]:
    invitations = Invitation.objects.filter(expires_at__gt=timezone.now()).order_by("-pk")
    return invitations.exclude(role=Invitation.Role.HOST) if _has_host() else invitations


def find_invitation(token: str) -> Invitation:
    if invitation := open_invitations().filter(token=token).first():
        return invitation
    raise Refusal("invitation_gone", GONE, status=404)


def host_invitation() -> Invitation | None:
    """The link that creates the first administrator, for as long as there is none."""
    if _has_host():
        return None
    return open_invitations().filter(role=Invitation.Role.HOST).first() or _invite(Invitation.Role.HOST)


def invite_teacher(note: str = "") -> Invitation:
    if open_invitations().count() >= MAX_OPEN_INVITATIONS:
        message = _("At most %(limit)s invitations can be open at once.")
        raise Refusal("too_many", message, limit=MAX_OPEN_INVITATIONS)
    return _invite(Invitation.Role.TEACHER, note)


def withdraw_invitation(invitation_id: int) -> None:
    Invitation.objects.filter(pk=invitation_id).delete()


@transaction.atomic
def accept_invitation(invitation: Invitation, player: Player) -> None:
    # Of two people who race for one link, only one deletes the row.
    if not open_invitations().filter(pk=invitation.pk).delete()[0]:
        raise Refusal("invitation_gone", GONE, status=404)
    player.is_teacher = True
    if invitation.role == Invitation.Role.HOST:
        player.is_staff = player.is_superuser = True
        Invitation.objects.filter(role=Invitation.Role.HOST).delete()
    player.save(update_fields=["is_teacher", "is_staff", "is_superuser"])


def _has_host() -> bool:
    return Player.objects.filter(is_superuser=True, is_active=True).exists()


def _invite(role: Invitation.Role, note: str = "") -> Invitation:
    now = timezone.now()
    Invitation.objects.filter(expires_at__lte=now).delete()
    return Invitation.objects.create(role=role, note=note, expires_at=now + LIFETIME)
