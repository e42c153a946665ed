from datetime import datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from game.classes.codes import MAX_TYPED_LENGTH
from game.classes.deadlines import deadline, usual_deadline, zone_names
from game.classes.models import MAX_NAME_LENGTH, MAX_STUDENT_ID_LENGTH, Assignment
from game.classes.queries import assignable_levels
from game.classes.roster.tables import MAX_FILE_BYTES
from game.players.forms import NicknameField
from game.players.nicknames import visible_text

MAX_LEVELS = 30
YEARS = range(2000, 2100)
CLOCK_FORMAT = "%Y-%m-%dT%H:%M"
CODE_INPUT = {
    "class": "code-input",
    "autocomplete": "off",
    "autocapitalize": "characters",
    "spellcheck": "false",
}


class LineField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return visible_text(super().to_python(value) or "")


def _zone_choices() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in zone_names()]


class NewClassForm(forms.Form):
    name = LineField(label=_("Name of the class"), max_length=80)
    time_zone = forms.ChoiceField(
        label=_("Time zone"), choices=_zone_choices, help_text=_("Due dates follow the clocks there.")
    )


class ClassForm(NewClassForm):
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=_zone_choices,
        help_text=_("If you change it, coming due dates keep their time on the clock."),
    )
    is_open = forms.BooleanField(label=_("Students can join with the code"), required=False)


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Class code"), max_length=MAX_TYPED_LENGTH, widget=forms.TextInput(CODE_INPUT)
    )


class CardForm(forms.Form):
    code = forms.CharField(
        label=_("Code on your card"), max_length=MAX_TYPED_LENGTH, widget=forms.TextInput(CODE_INPUT)
    )


class JoinForm(forms.Form):
    real_name = LineField(
        label=_("Your full name"),
        max_length=MAX_NAME_LENGTH,
        help_text=_("Only your teacher sees this."),
        widget=forms.TextInput({"autocomplete": "name"}),
    )


class NewcomerForm(JoinForm):
    nickname = NicknameField(help_text=_("Everybody sees this on the boards."))


class StudentForm(forms.Form):
    real_name = LineField(label=_("Name"), max_length=MAX_NAME_LENGTH)
    student_id = LineField(label=_("Student ID"), max_length=MAX_STUDENT_ID_LENGTH, required=False)


class RosterForm(forms.Form):
    file = forms.FileField(
        label=_("A list as CSV or XLSX"),
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx"}),
    )
    text = forms.CharField(
        label=_("Or paste the names, one a line"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5}),
    )

    def clean(self) -> None:
        if not self.errors and not self.cleaned_data["file"] and not self.cleaned_data["text"].strip():
            raise forms.ValidationError(_("Choose a file, or paste some names."))

    def content(self) -> bytes:
        upload = self.cleaned_data["file"]
        content: bytes = upload.read(MAX_FILE_BYTES + 1) if upload else self.cleaned_data["text"].encode()
        return content


class ClockField(forms.DateTimeField):
    """A date and a time with no zone. Django's own field would take the server's."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, CLOCK_FORMAT)

    def to_python(self, value: Any) -> datetime | None:
        if not value:
            return None
        try:
            moment = datetime.fromisoformat(value.strip())
        except ValueError:
            moment = None
        if moment is None or moment.tzinfo or moment.year not in YEARS or ":" not in value:
            raise forms.ValidationError(
                _("Enter a date and a time in this century, such as 2030-05-17 23:59.")
            )
        return moment


class LevelsField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:  # SQLite's answer to an ID of more than 64 bits
            raise forms.ValidationError(self.error_messages["invalid_list"], code="invalid_list") from None


class AssignmentForm(forms.Form):
    title = LineField(label=_("Title"), max_length=80)
    levels = LevelsField(
        None, label=_("Levels"), error_messages={"required": _("Choose at least one level.")}
    )
    target_stars = forms.TypedChoiceField(
        label=_("Target on each level"), coerce=int, choices=[(1, "1"), (2, "2"), (3, "3")]
    )
    due_at = ClockField(label=_("Due"))
    instructions = forms.CharField(
        label=_("Instructions (optional)"),
        max_length=2_000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, data: QueryDict | None, assignment: Assignment) -> None:
        classroom = assignment.classroom
        due_at = assignment.due_at if assignment.pk else usual_deadline(classroom.zone)
        initial = {
            "title": assignment.title,
            "levels": list(assignment.levels.all()) if assignment.pk else [],
            "target_stars": assignment.target_stars,
            "due_at": due_at.astimezone(classroom.zone).strftime(CLOCK_FORMAT),
            "instructions": assignment.instructions,
        }
        super().__init__(data, initial=initial)
        self.assignment = assignment
        self.level_choices = assignable_levels(assignment)
        field = self.fields["levels"]
        assert isinstance(field, forms.ModelMultipleChoiceField)
        field.queryset = self.level_choices
        self.fields["due_at"].help_text = _("On the clocks in %(zone)s.") % {"zone": classroom.zone_name}

    @property
    def chosen_levels(self) -> set[int]:
        chosen = set(map(str, self["levels"].value()))
        return {level.pk for level in self.level_choices if str(level.pk) in chosen}

    def clean_levels(self) -> Any:
        if len(self.cleaned_data["levels"]) > MAX_LEVELS:
            message = _("An assignment can have at most %(limit)s levels.")
            raise forms.ValidationError(message, params={"limit": MAX_LEVELS})
        return self.cleaned_data["levels"]

    def clean_due_at(self) -> datetime:
        due_at = deadline(self.cleaned_data["due_at"], self.assignment.classroom.zone)
        if due_at is None:
            raise forms.ValidationError(
                _("The clocks go forward that night and skip this time. Choose another.")
            )
        if self.assignment.pk is None and due_at < timezone.now():
            raise forms.ValidationError(_("This time has passed."))
        return due_at
