from datetime import timedelta
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.classes.codes import CLASS_CODE_LENGTH, grouped, new_class_code
from game.contests.models import Contest
from game.levels.models import Level

MAX_NAME_LENGTH = 120
MAX_STUDENT_ID_LENGTH = 60
MAX_STUDENTS = 2_000


class Classroom(models.Model):
    """A teacher's class."""

    teacher = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="taught_classes")
    name = models.CharField(_("Name of the class"), max_length=80)
    time_zone = models.CharField(_("Time zone"), max_length=64, default="UTC")
    code = models.CharField(max_length=CLASS_CODE_LENGTH, unique=True, default=new_class_code)
    is_open = models.BooleanField(_("Students can join with the code"), default=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-created_at", "-id"]
        verbose_name = _("class")
        verbose_name_plural = _("classes")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("classes:class", args=[self.pk])

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def zone_name(self) -> str:
        return self.time_zone.replace("_", " ")

    @property
    def shown_code(self) -> str:
        return grouped(self.code)


class Membership(models.Model):
    """A student in a class. The name and the ID are for that class's teacher only."""

    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="memberships")
    player = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    real_name = models.CharField(_("Name"), max_length=MAX_NAME_LENGTH)
    sort_name = models.CharField(max_length=MAX_NAME_LENGTH, help_text="Last name first, without accents.")
    student_id = models.CharField(_("Student ID"), max_length=MAX_STUDENT_ID_LENGTH, blank=True)
    joined_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["sort_name", "id"]
        constraints = [
            models.UniqueConstraint(fields=["classroom", "player"], name="one_seat_a_student"),
            models.UniqueConstraint(
                fields=["classroom", "student_id"], condition=~models.Q(student_id=""), name="one_seat_an_id"
            ),
        ]


class Card(models.Model):
    """The way into an account that a roster made. It outlives the class, so that the student keeps their stars."""

    player = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="card")
    membership = models.OneToOneField(Membership, models.SET_NULL, null=True, related_name="card")
    issuer = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    seed = models.CharField(max_length=32, help_text="With the secret key, it gives the code to print.")
    digest = models.CharField(max_length=64, unique=True, help_text="SHA-256 of the code.")


class Assignment(models.Model):
    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="assignments")
    title = models.CharField(_("Title"), max_length=80)
    instructions = models.TextField(_("Instructions"), max_length=2_000, blank=True)
    levels = models.ManyToManyField(Level, related_name="assignments")
    target_stars = models.PositiveSmallIntegerField(_("Target on each level"), default=1)
    due_at = models.DateTimeField(_("Due"))
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["due_at", "id"]
        constraints = [
            models.CheckConstraint(condition=models.Q(target_stars__range=(1, 3)), name="one_to_three_stars")
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("classes:assignment", args=[self.pk])

    @property
    def is_overdue(self) -> bool:
        return timezone.now() > self.due_at

    @property
    def urgency(self) -> tuple[bool, timedelta]:
        """Sorts the next one due first, and those that are over last."""
        return self.is_overdue, abs(self.due_at - timezone.now())


class ClassContest(models.Model):
    """A contest in a class's season."""

    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="contest_links")
    contest = models.OneToOneField(Contest, models.CASCADE, related_name="class_link")
