from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.levels.models import Level, Revision
from game.play.models import Run
from game.players.models import new_token
from game.players.nicknames import MAX_NICKNAME_LENGTH

ARENA = "kiosk"


class Kiosk(models.Model):
    """A link that turns a browser into a kiosk. Revoking it deletes it."""

    host = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="kiosks")
    name = models.CharField(_("Name"), max_length=60)
    level = models.ForeignKey(Level, models.CASCADE, related_name="+", verbose_name=_("Level"))
    language = models.CharField(_("Language"), max_length=10)
    token = models.CharField(max_length=32, unique=True, default=new_token)
    created_at = models.DateTimeField(default=timezone.now)


class Visit(models.Model):
    """One game at a kiosk. Its guest and run go with the reset; a result with a name stays for the board."""

    kiosk = models.ForeignKey(Kiosk, models.CASCADE, related_name="visits")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    run = models.OneToOneField(Run, models.SET_NULL, null=True, related_name="+")
    closes_at = models.DateTimeField(db_index=True)

    name = models.CharField(max_length=MAX_NICKNAME_LENGTH, blank=True)
    score = models.FloatField(null=True, help_text="The best, less the price of hints.")
    sensors = models.JSONField(default=list)
    is_aided = models.BooleanField(default=False)
    hunted_perfectly = models.BooleanField(default=False)
    # NULL before the name is entered, and again once the progress has been taken home.
    ticket = models.CharField(max_length=32, null=True, unique=True)  # noqa: DJ001

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(name="") | models.Q(score__isnull=False), name="named_visit_has_a_score"
            )
        ]
