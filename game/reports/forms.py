from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from game.reports.criteria import CRITERIA, GRADES, MAX_COMMENT_LENGTH
from game.reports.models import Knowledge


class CommentField(forms.CharField):
    def to_python(self, value: Any) -> str | None:
        # Browsers count a line break as one character, and send two.
        return (super().to_python(value) or "").replace("\r\n", "\n")


class QuestionnaireForm(forms.Form):
    comment = CommentField(
        label=_("What should be better?"),
        help_text=_("Optional. It is shown as you write it, so leave out anything that gives you away."),
        max_length=MAX_COMMENT_LENGTH,
        required=False,
        widget=forms.Textarea({"rows": 3}),
    )
    knowledge = forms.TypedChoiceField(
        label=_("What did you know about water networks before?"),
        choices=[*Knowledge.choices, ("", _("I would rather not say"))],
        coerce=int,
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )
    consent = forms.BooleanField(
        label=_("The hosts may set this one answer against my result"),
        help_text=_(
            "They may then be able to tell that it is yours. You can withdraw this on your progress page. "
            "Without the tick, the answer is not stored."
        ),
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key, name in CRITERIA.items():
            self.fields[key] = forms.TypedChoiceField(
                label=name, choices=list(GRADES.items()), coerce=int, widget=forms.RadioSelect
            )

    def clean(self) -> None:
        if self.cleaned_data.get("consent") and not self.cleaned_data.get("knowledge"):
            self.add_error("consent", _("Choose an answer above, or take this tick away."))

    @property
    def criteria(self) -> list[forms.BoundField]:
        return [self[key] for key in CRITERIA]

    @property
    def grades(self) -> dict[str, int]:
        return {key: self.cleaned_data[key] for key in CRITERIA}

    @property
    def consented_knowledge(self) -> int | None:
        return self.cleaned_data["knowledge"] if self.cleaned_data["consent"] else None
