from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from game.kiosk.models import Kiosk
from game.kiosk.queries import kiosk_levels
from game.levels.models import Level
from game.players.models import Player

SUGGESTED_LEVEL = "dma-2"  # quick to grasp, yet hard enough that the day's best are not all level


class KioskForm(forms.Form):
    name = forms.CharField(
        label=_("Name"),
        max_length=Kiosk._meta.get_field("name").max_length,
        help_text=_("Visitors see it. For example: Open day."),
    )
    level: "forms.ModelChoiceField[Level]" = forms.ModelChoiceField(
        None,
        label=_("Level"),
        empty_label=None,
        help_text=_("Districts suit three minutes. Progress on a private level cannot be taken home."),
        error_messages={
            "invalid_choice": _("That level is not open to you, or its rule does not suit a kiosk.")
        },
    )
    language = forms.ChoiceField(
        label=_("Language"), choices=settings.LANGUAGES, help_text=_("Each visitor can choose another.")
    )

    def __init__(self, host: Player, data: Any = None) -> None:
        levels = kiosk_levels(host)
        suggested = levels.filter(slug=SUGGESTED_LEVEL).first()
        super().__init__(data, initial={"level": suggested, "language": get_language()})
        field = self.fields["level"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = levels
