from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from game.contests.models import Contest


class Knowledge(models.IntegerChoices):
    NONE = 1, _("None")
    SOME = 2, _("A little")
    COURSE = 3, _("I have taken a course")
    WORK = 4, _("I work or do research in the field")


class Questionnaire(models.Model):
    """It holds only counts and sorted comments. No answer has a row, a time or a place in an order of its own."""

    contest = models.OneToOneField(Contest, models.CASCADE, related_name="questionnaire")
    is_closed = models.BooleanField(default=False)
    answers = models.PositiveIntegerField(default=0)
    grades = models.JSONField(default=dict, help_text="For each criterion, how often each grade was given.")
    comments = models.JSONField(default=list)


class Respondent(models.Model):
    """That a player has answered, so that they answer once. What they answered is not here."""

    questionnaire = models.ForeignKey(Questionnaire, models.CASCADE, related_name="respondents")
    player = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="questionnaires")
    knowledge = models.PositiveSmallIntegerField(choices=Knowledge, null=True, help_text="Only with consent.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["questionnaire", "player"], name="one_answer_a_player")
        ]
