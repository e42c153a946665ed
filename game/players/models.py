from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

MAX_NICKNAME_LENGTH = 24


class Player(AbstractUser):
    """Everybody who plays, teaches or administers. The username signs in; boards show only the nickname."""

    nickname = models.CharField(_("nickname"), max_length=MAX_NICKNAME_LENGTH)
    is_guest = models.BooleanField(_("guest"), default=False)
    is_bot = models.BooleanField(_("bot"), default=False)
    is_teacher = models.BooleanField(_("teacher"), default=False)

    def __str__(self) -> str:
        return self.nickname

    @property
    def can_teach(self) -> bool:
        return self.is_teacher or self.is_superuser
