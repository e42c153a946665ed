"""What classes add to the pages of contests."""

from django import forms
from django.urls import reverse
from django.utils.translation import gettext as _

from game.classes.actions import add_to_season
from game.classes.models import Classroom
from game.classes.queries import taught_classes
from game.contests.extensions import Link
from game.contests.models import Contest
from game.players.models import Player


def class_field(host: Player) -> forms.Field | None:
    classes = taught_classes(host)
    if not classes.exists():
        return None
    return forms.ModelChoiceField(
        classes,
        required=False,
        label=_("Class"),
        empty_label=_("No class"),
        help_text=_("Its students get a button to join, and their points count in its season."),
    )


def save_class(contest: Contest, classroom: Classroom | None) -> None:
    if classroom:
        add_to_season(classroom, contest)


def season_links(contest: Contest, player: Player) -> list[Link]:
    classes = Classroom.objects.filter(contest_links__contest=contest, memberships__player=player)
    return [Link(_("Season table"), reverse("classes:season", args=[each.pk]), "trophy") for each in classes]
