from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "game.reports"

    def ready(self) -> None:
        from game.contests import extensions
        from game.players.actions import spared_from_purge
        from game.players.signals import on_guest_merged
        from game.reports import contest_links
        from game.reports.actions import hand_over_answers
        from game.reports.queries import in_live_contest

        on_guest_merged(hand_over_answers)
        spared_from_purge.append(in_live_contest())
        extensions.extra_fields.append(contest_links.QUESTIONNAIRE_FIELD)
        extensions.host_links.append(contest_links.for_host)
        extensions.player_links.append(contest_links.for_player)
