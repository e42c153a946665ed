from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from game.common.errors import Refusal
from game.common.http import posted
from game.players import nicknames
from game.players.actions import USERNAME_TAKEN
from game.players.models import Invitation, Player
from game.players.passwords import check_credentials

MAX_USERNAME_LENGTH = 150
MAX_PASSWORD_LENGTH = 256


class NicknameField(forms.CharField):
    """For any form, in any app, in which somebody types a name for the boards."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"label": _("Nickname"), **options})
        self.widget.attrs |= {"maxlength": nicknames.MAX_NICKNAME_LENGTH, "autocomplete": "nickname"}

    def clean(self, value: Any) -> str:
        if not (text := super().clean(value)):
            return ""
        try:
            return nicknames.clean_nickname(text)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal), code=refusal.code) from None


def _username_field(**options: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "username", "autocapitalize": "none", "spellcheck": "false"})
    return forms.CharField(label=_("Username"), max_length=MAX_USERNAME_LENGTH, widget=widget, **options)


def _password_field(label: Any, *, new: bool = False) -> forms.CharField:
    return forms.CharField(
        label=label,
        strip=False,
        max_length=MAX_PASSWORD_LENGTH,
        widget=forms.PasswordInput({"autocomplete": "new-password" if new else "current-password"}),
        validators=[validate_password] if new else [],
        help_text=_("At least 8 characters.") if new else "",
    )


class NewPasswordForm(forms.Form):
    """Asks twice, because no e-mail can reset a password that was mistyped."""

    password = _password_field(_("Password"), new=True)
    password_again = _password_field(_("Password again"))
    password_again.widget.attrs["autocomplete"] = "new-password"

    def clean_password_again(self) -> str:
        again: str = self.cleaned_data["password_again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError(_("The two passwords differ."))
        return again


class RegisterForm(NewPasswordForm):
    nickname = NicknameField(help_text=_("Everybody sees this on the boards."))
    username = _username_field(
        validators=[Player.username_validator], help_text=_("For logging in. Other players never see it.")
    )
    field_order = ["nickname", "username"]

    def clean_username(self) -> str:
        username: str = Player.normalize_username(self.cleaned_data["username"])
        self.fields["username"].run_validators(username)  # normalising can lengthen it
        if Player.objects.filter(username=username).exists():
            raise forms.ValidationError(USERNAME_TAKEN)
        return username


class LoginForm(forms.Form):
    username = _username_field()
    password = _password_field(_("Password"))


class RenameForm(forms.Form):
    nickname = NicknameField(help_text=_("Everybody sees this on the boards."))


class ConfirmForm(forms.Form):
    """Asks for the current password, of players who have one."""

    current_password = _password_field(_("Current password"))

    def __init__(self, request: HttpRequest, player: Player) -> None:
        super().__init__(posted(request))
        self._request = request
        self._player = player
        if not player.has_usable_password():
            del self.fields["current_password"]

    def clean_current_password(self) -> None:
        if not check_credentials(self._request, self._player.username, self.cleaned_data["current_password"]):
            raise forms.ValidationError(_("That is not your password."))


class ChangePasswordForm(ConfirmForm, NewPasswordForm):
    password = _password_field(_("New password"), new=True)
    field_order = ["current_password"]


class InvitationForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Invitation
        fields = ["note"]
        help_texts = {"note": _("A reminder for administrators. The teacher does not see it.")}
