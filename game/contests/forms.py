from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from game.contests.extensions import extra_fields
from game.contests.models import MAX_TITLE_LENGTH, Contest
from game.contests.presets import presets_for
from game.players.models import Player
from game.players.nicknames import MAX_NICKNAME_LENGTH, visible_text

MAX_TEAM_SIZE = 10


def _team_sizes() -> list[tuple[int, str]]:
    sizes = range(2, MAX_TEAM_SIZE + 1)
    teams = [(size, gettext("In teams of up to %(size)s") % {"size": size}) for size in sizes]
    return [(1, gettext("Alone")), *teams]


class SettingsForm(forms.Form):
    title = forms.CharField(label=_("Title"), max_length=MAX_TITLE_LENGTH, required=False)
    team_size = forms.TypedChoiceField(
        label=_("Players compete"), choices=_team_sizes, coerce=int, required=False
    )
    generates_names = forms.BooleanField(label=_("Make up the players' names"), required=False)

    def clean_team_size(self) -> int:
        return self.cleaned_data["team_size"] or 1

    def clean_title(self) -> str:
        return visible_text(self.cleaned_data["title"])[:MAX_TITLE_LENGTH]


class ContestForm(SettingsForm):
    def __init__(self, host: Player, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.presets = presets_for(host)
        choices = [(name, str(preset.title)) for name, preset in self.presets.items()]
        self.fields["preset"] = forms.ChoiceField(choices=choices, initial=choices[0][0])
        self.fields["title"].widget.attrs["placeholder"] = _("Optional")
        for extra in extra_fields:
            if field := extra.make(host):
                self.fields[extra.name] = field

    def save_extras(self, contest: Contest) -> None:
        for extra in extra_fields:
            if extra.name in self.fields:
                extra.save(contest, self.cleaned_data[extra.name])


class JoinForm(forms.Form):
    """The names are checked where they are stored, since only there can they be known to be free."""

    name = forms.CharField(label=_("Your nickname"), required=False)
    team = forms.CharField(
        label=_("Your team"),
        help_text=_("Type the same name as your teammates, or leave it empty to be put in a team."),
        required=False,
    )

    def __init__(self, contest: Contest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.widget.attrs |= {
                "maxlength": MAX_NICKNAME_LENGTH,
                "autocomplete": "off",
                "enterkeyhint": "go",
            }
        self.fields["name"].widget.attrs |= {
            "autofocus": True,
            "placeholder": _("Type one, or get one made up"),
        }
        if contest.generates_names:
            del self.fields["name"]
        if contest.generates_names or not contest.has_teams:
            del self.fields["team"]


class HostForm(forms.Form):
    username = forms.CharField(label=_("Add a teacher by username"), max_length=150)
