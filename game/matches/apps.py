from datetime import timedelta
from typing import Any

from django.apps import AppConfig
from django.db.models import Q
from django.utils import timezone

MAP_KEPT_FOR = timedelta(days=30)  # after a match; its result stays for good


class MatchesConfig(AppConfig):
    name = "game.matches"

    def ready(self) -> None:
        from game.matches.merging import hand_over_matches, leave_matches
        from game.matches.models import Match
        from game.players.models import Player
        from game.players.signals import deleting_player, on_guest_merged
        from game.towns.purging import needed_towns

        def player_goes(player: Player, **kwargs: Any) -> None:
            leave_matches(player)

        def shown_in_a_match() -> Q:
            recent = Q(finished_at=None) | Q(finished_at__gt=timezone.now() - MAP_KEPT_FOR)
            return Q(pk__in=Match.objects.filter(recent, town__isnull=False).values("town"))

        on_guest_merged(hand_over_matches)
        deleting_player.connect(player_goes, weak=False, dispatch_uid="matches")
        needed_towns.append(shown_in_a_match)
