"""Inviting teachers, and following an invitation."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from game.common.http import posted, public_url
from game.players import access, invitations
from game.players.forms import InvitationForm
from game.players.models import Invitation, Player
from game.players.views import create_account, registration_form, sign_in_context, signed_in


@never_cache
def teachers(request: HttpRequest) -> HttpResponse:
    access.require_administrator(request)
    form = InvitationForm(posted(request))
    if form.is_valid():
        invitations.invite_teacher(form.cleaned_data["note"])
        return redirect("players:teachers")
    links = [
        (found, public_url(request, found.get_absolute_url())) for found in invitations.open_invitations()
    ]
    staff = Player.objects.filter(is_teacher=True).order_by("username")
    return render(request, "players/teachers.html", {"form": form, "links": links, "teachers": staff})


@require_POST
def withdraw(request: HttpRequest, invitation_id: int) -> HttpResponse:
    access.require_administrator(request)
    invitations.withdraw_invitation(invitation_id)
    messages.success(request, _("That link no longer works."))
    return redirect("players:teachers")


@never_cache
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    """Opening the link uses nothing up: mail scanners and chat previews open links too."""
    found = invitations.find_invitation(token)
    for_host = found.role == Invitation.Role.HOST
    player = access.current_player(request)
    account = player if player and not player.is_guest else None
    form = None if account else registration_form(request)
    if request.method == "POST" and (form is None or form.is_valid()):
        with transaction.atomic():
            player = create_account(request, form) if form else access.require_player(request)
            invitations.accept_invitation(found, player)
        access.log_in(request, player)
        messages.success(request, _("Welcome. You can now run contests and classes, and make levels."))
        return signed_in(player, "players:account")
    context = {"form": form, "account": account, "for_host": for_host, "next": request.path}
    return render(request, "players/invitation.html", sign_in_context(request) | context)
