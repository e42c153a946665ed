import secrets
from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.players.nicknames import MAX_NICKNAME_LENGTH


class Player(AbstractUser):
    """Everybody who plays, teaches or administers. The username signs in; boards show only the nickname."""

    nickname = models.CharField(_("nickname"), max_length=MAX_NICKNAME_LENGTH)
    is_guest = models.BooleanField(_("guest"), default=False)
    is_bot = models.BooleanField(_("bot"), default=False)
    is_teacher = models.BooleanField(_("teacher"), default=False)
    last_seen = models.DateTimeField(_("last seen"), default=timezone.now)  # right to within a day
    # A digest of the issuer and subject of a university sign-in. NULL, since many rows have none.
    oidc_identity = models.CharField(max_length=64, null=True, unique=True, editable=False)  # noqa: DJ001

    REQUIRED_FIELDS = ["nickname"]

    class Meta:
        verbose_name = _("player")
        verbose_name_plural = _("players")
        constraints = [
            models.CheckConstraint(
                name="guests_only_play",
                condition=models.Q(is_guest=False)
                | models.Q(is_teacher=False, is_staff=False, is_superuser=False),
                violation_error_message=_("A guest must register before teaching or administering."),
            )
        ]

    def __str__(self) -> str:
        return self.nickname

    @classmethod
    def normalize_username(cls, username: Any) -> Any:
        # Phones capitalise the first letter unasked.
        return super().normalize_username(username).lower()

    @property
    def can_teach(self) -> bool:
        return self.is_teacher or self.is_superuser


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Invitation(models.Model):
    """A link that makes one person a teacher or an administrator. Using it deletes it."""

    class Role(models.TextChoices):
        HOST = "host"
        TEACHER = "teacher"

    token = models.CharField(max_length=32, unique=True, default=new_token)
    role = models.CharField(max_length=10, choices=Role)
    note = models.CharField(_("Who is it for?"), max_length=80, blank=True)
    expires_at = models.DateTimeField()

    def get_absolute_url(self) -> str:
        return reverse("players:invitation", args=[self.token])
