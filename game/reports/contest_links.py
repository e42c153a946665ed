"""What reports add to a contest's own pages."""

from collections.abc import Iterator

from django import forms
from django.urls import reverse
from django.utils.translation import gettext as _

from game.contests.extensions import ExtraField, Link
from game.contests.models import Contest
from game.players.models import Player
from game.reports.actions import open_questionnaire
from game.reports.queries import unanswered


def _field(host: Player) -> forms.Field:
    return forms.BooleanField(label=_("Offer an anonymous questionnaire at the end"), required=False)


def _save(contest: Contest, is_wanted: bool) -> None:
    if is_wanted:
        open_questionnaire(contest)


QUESTIONNAIRE_FIELD = ExtraField("questionnaire", _field, _save)


def for_host(contest: Contest) -> Iterator[Link]:
    yield Link(_("Report and exports"), reverse("reports:contest", args=[contest.pk]), "chart")


def for_player(contest: Contest, player: Player) -> Iterator[Link]:
    if unanswered(player).filter(contest=contest).exists():
        yield Link(_("Tell us how it was"), reverse("reports:questionnaire", args=[contest.pk]), "edit")
    yield Link(_("Progress and replays"), reverse("reports:progress"), "chart")
