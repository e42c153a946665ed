from django.db import models
from django.utils import timezone

from game.play.models import Run


class Hint(models.Model):
    """One step of help for one placement. It belongs to the run, so a team pays for it once."""

    run = models.ForeignKey(Run, models.CASCADE, related_name="hints", db_index=False)
    step = models.PositiveSmallIntegerField(help_text="1 tip, 2 area, 3 weakest sensor, 4 best move.")
    placement = models.CharField(max_length=64, help_text="A digest of the sensors that it is about.")
    answer = models.JSONField()
    price = models.FloatField(help_text="What was added to the run's penalty.")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["run", "step", "placement"], name="one_hint_a_placement"),
            models.CheckConstraint(condition=models.Q(price__gte=0), name="hint_pays_nothing_back"),
        ]
