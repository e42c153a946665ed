from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from game.players.actions import delete_player, rename
from game.players.models import Player
from game.players.nicknames import generate_nickname
from game.push.sockets import recheck_sockets

admin.site.site_header = admin.site.site_title = "Serious Sensor Placement"
admin.site.unregister(Group)  # roles are the flags on a player


@admin.register(Player)
class PlayerAdmin(UserAdmin):  # type: ignore[type-arg]
    list_display = [
        "username",
        "nickname",
        "is_guest",
        "is_teacher",
        "is_superuser",
        "is_active",
        "last_seen",
    ]
    list_filter = ["is_guest", "is_teacher", "is_superuser", "is_bot", "is_active"]
    search_fields = ["username", "nickname"]
    ordering = ["-last_seen"]
    readonly_fields = ["is_guest", "date_joined", "last_seen"]
    fieldsets = [
        (None, {"fields": ["username", "nickname", "password"]}),
        (_("Role"), {"fields": ["is_guest", "is_active", "is_teacher", "is_superuser"]}),
        (_("Dates"), {"fields": ["date_joined", "last_seen"]}),
    ]
    add_fieldsets = ((None, {"fields": ["username", "nickname", "password1", "password2", "is_teacher"]}),)
    actions = ["replace_nicknames"]

    def get_readonly_fields(self, request: HttpRequest, obj: Player | None = None) -> list[str]:
        locked = []
        if obj == request.user:  # nobody shuts themselves out
            locked = ["is_active", "is_superuser"]
        elif obj and obj.is_guest:
            locked = ["is_teacher", "is_superuser"]
        return [*self.readonly_fields, *locked]

    def save_model(self, request: HttpRequest, obj: Player, form: Any, change: bool) -> None:
        obj.is_staff = obj.is_superuser
        super().save_model(request, obj, form, change)
        recheck_sockets(obj.pk)

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        response = super().user_change_password(request, id, form_url)
        if response.status_code == 302:
            # With a password, a guest has an account, which no purge may take.
            player = Player.objects.get(pk=id)
            if player.has_usable_password():
                Player.objects.filter(pk=id).update(is_guest=False)
            recheck_sockets(player.pk)
        return response

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # A player's results go too, even those that the admin does not let anybody delete one by one.
        listed, counts, _lacking, protected = super().get_deleted_objects(objs, request)
        return listed, counts, set(), protected

    def delete_model(self, request: HttpRequest, obj: Player) -> None:
        delete_player(obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Player]) -> None:
        for player in queryset:
            delete_player(player)

    @admin.action(description=_("Give the selected players a made-up nickname"), permissions=["change"])
    def replace_nicknames(self, request: HttpRequest, queryset: QuerySet[Player]) -> None:
        for player in queryset:
            rename(player, generate_nickname())
