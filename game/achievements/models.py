from django.conf import settings
from django.db import models
from django.utils import timezone


class Award(models.Model):
    """An achievement that stays, even when the results that earned it are gone."""

    player = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="awards")
    kind = models.SlugField(db_index=False)
    awarded_at = models.DateTimeField(default=timezone.now)
    is_announced = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["player", "kind"], name="one_award_a_kind")]
