from datetime import datetime

from django.conf import settings
from django.db import models
from django.utils import timezone

from game.levels.models import Revision
from game.play.models import Run
from scoring.hunt import Hidden


class Leak(models.Model):
    """The hidden event: of one run's own hunt, or shared by everybody in a finale."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="+")
    run = models.ForeignKey(
        Run, models.CASCADE, null=True, related_name="leaks", help_text="Empty if shared."
    )
    secret = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)
    closes_at = models.DateTimeField(null=True)
    revealed_at = models.DateTimeField(null=True, help_text="From when a shared leak is no secret.")

    @property
    def hidden(self) -> Hidden:
        return Hidden(**self.secret | {"places": tuple(self.secret["places"])})

    @property
    def topic(self) -> str:
        return f"leak.{self.pk}"

    @property
    def is_shared(self) -> bool:
        return self.run_id is None

    def is_revealed(self, at: datetime) -> bool:
        return self.revealed_at is not None and self.revealed_at <= at

    def is_open(self, at: datetime) -> bool:
        return not self.is_revealed(at) and (self.closes_at is None or at <= self.closes_at)


class Hunt(models.Model):
    """One player's or team's search for a leak. In a finale, `result` and `points` are secret until the reveal."""

    leak = models.ForeignKey(Leak, models.CASCADE, related_name="hunts")
    run = models.ForeignKey(Run, models.CASCADE, related_name="hunts")
    sensors = models.JSONField()
    clues = models.JSONField()
    trials = models.JSONField(default=list)
    most_trials = models.PositiveIntegerField()

    dug = models.JSONField(default=list)
    dug_at = models.DateTimeField(null=True)
    dug_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    result = models.JSONField(null=True)
    points = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["leak", "run"], name="one_hunt_a_leak")]
