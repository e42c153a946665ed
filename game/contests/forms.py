from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from game.contests.actions import MAX_ROUND_SECONDS
from game.contests.extensions import extra_fields
from game.contests.models import MAX_TITLE_LENGTH, Contest, Round
from game.contests.planning import MAX_SEED, RoundPlan, most_leaks_on
from game.contests.presets import HINT_PRICES, presets_for
from game.levels.access import current_revision, hostable_levels
from game.levels.bundles import load_puzzle
from game.levels.models import Level
from game.players.models import Player
from game.players.nicknames import MAX_NICKNAME_LENGTH, visible_text
from scoring.methods.registry import METHODS

MAX_TEAM_SIZE = 10
MAX_EVALUATIONS = 1_000
MAX_BLOCKED_PERCENT = 90
PRICE_FIELDS = ("price_tip", "price_area", "price_sensor", "price_move")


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


class _TimedForm(forms.Form):
    minutes = forms.FloatField(
        label=_("Minutes"), min_value=0.5, max_value=MAX_ROUND_SECONDS // 60, initial=2
    )
    is_warm_up = forms.BooleanField(label=_("Just for fun: leave it out of the total"), required=False)


class HuntForm(_TimedForm):
    def __init__(self, contest: Contest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        ground = contest.rounds.filter(is_hunt=False).last()
        if ground and (most := most_leaks_on(ground.revision)) > 1:
            self.fields["leak_count"] = forms.TypedChoiceField(
                label=_("Leaks at once"),
                choices=[(count, count) for count in range(1, most + 1)],
                coerce=int,
                required=False,
            )
            self.fields["has_biased_meter"] = forms.BooleanField(
                label=_("One meter is faulty"), required=False
            )

    def plan(self) -> RoundPlan:
        data = self.cleaned_data
        return RoundPlan(
            None,
            round(60 * data["minutes"]),
            is_warm_up=data["is_warm_up"],
            leak_count=data.get("leak_count") or 1,
            has_biased_meter=data.get("has_biased_meter", False),
        )


def _price(label: Any, step: int) -> forms.FloatField:
    return forms.FloatField(
        label=label, min_value=0, max_value=100, initial=HINT_PRICES[step], required=False
    )


class RoundForm(_TimedForm):
    level = forms.ModelChoiceField(
        Level.objects.none(), label=_("Level"), empty_label=None, to_field_name="slug"
    )
    evaluations = forms.IntegerField(
        label=_("Evaluations"),
        help_text=_("Leave it empty to score every move. A number makes players think, then press Submit."),
        min_value=1,
        max_value=MAX_EVALUATIONS,
        required=False,
    )
    frozen_minutes = forms.FloatField(
        label=_("Freeze the board for the last minutes"),
        help_text=_("The board stays secret until you reveal it."),
        min_value=0,
        max_value=MAX_ROUND_SECONDS // 60,
        required=False,
    )
    blocked_percent = forms.IntegerField(
        label=_("Blocked sites, in per cent"),
        help_text=_("Makes a remembered solution useless. Finding the new goals takes a moment."),
        min_value=0,
        max_value=MAX_BLOCKED_PERCENT,
        required=False,
    )
    seed = forms.IntegerField(
        label=_("Seed"),
        help_text=_("The same seed blocks the same sites. Leave it empty for a surprise."),
        min_value=0,
        max_value=MAX_SEED,
        required=False,
    )
    has_hints = forms.BooleanField(label=_("Offer hints"), required=False)
    price_tip = _price(_("A tip"), 0)
    price_area = _price(_("Where to look"), 1)
    price_sensor = _price(_("The weakest sensor"), 2)
    price_move = _price(_("The best move"), 3)
    rivals = forms.MultipleChoiceField(
        label=_("Rivals"),
        help_text=_("They replay their search as ghosts on the board, and take no prize."),
        choices=lambda: [(name, gettext(method.title)) for name, method in METHODS.items() if method.rival],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def __init__(self, host: Player, *args: Any, round_: Round | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        levels = hostable_levels(host)
        if round_:  # another host's own level may stay
            kept = Level.objects.filter(pk=round_.revision.level_id).exclude(current=None)
            levels = Level.objects.filter(pk__in=levels.values("pk")) | kept
        field = self.fields["level"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = levels
        self.fields["minutes"].initial = 5
        self.fields["is_warm_up"].label = _("A warm-up: leave it out of the total")

    def clean(self) -> None:
        data = self.cleaned_data
        if "minutes" in data and (data.get("frozen_minutes") or 0) > data["minutes"]:
            self.add_error("frozen_minutes", _("The freeze cannot be longer than the round."))
        if data.get("level") and data.get("rivals"):
            racing = {rival.method for rival in load_puzzle(current_revision(data["level"])).rivals}
            for name in [name for name in data["rivals"] if name not in racing]:
                message = gettext("%(rival)s cannot play this level.")
                self.add_error("rivals", message % {"rival": gettext(METHODS[name].title)})

    def plan(self) -> RoundPlan:
        data = self.cleaned_data
        return RoundPlan(
            data["level"],
            round(60 * data["minutes"]),
            evaluations=data["evaluations"],
            frozen_seconds=round(60 * (data["frozen_minutes"] or 0)),
            blocked_share=(data["blocked_percent"] or 0) / 100,
            seed=data["seed"],
            hint_prices=[round(data[name] or 0.0, 2) for name in PRICE_FIELDS] if data["has_hints"] else None,
            rivals=list(dict.fromkeys(data["rivals"])),
            is_warm_up=data["is_warm_up"],
        )


def round_values(round_: Round) -> dict[str, Any]:
    """A round as its form shows it."""
    return {
        "level": round_.revision.level.slug,
        "minutes": f"{round_.seconds / 60:g}",
        "is_warm_up": round_.is_warm_up,
        "leak_count": round_.leak_count,
        "has_biased_meter": round_.has_biased_meter,
        "evaluations": round_.evaluations,
        "frozen_minutes": f"{round_.frozen_seconds / 60:g}" if round_.frozen_seconds else None,
        "blocked_percent": round(100 * round_.blocked_share) or None,
        "seed": round_.seed if round_.blocked_share else None,
        "has_hints": round_.hint_prices is not None,
        "rivals": round_.rivals,
        **dict(zip(PRICE_FIELDS, round_.hint_prices or HINT_PRICES, strict=True)),
    }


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
