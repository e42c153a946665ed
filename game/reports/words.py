from django.utils.translation import gettext as _

from scoring.rules import rule_class


def score_name(rule: str) -> str:
    """What a rule's score measures."""
    wording = rule_class(rule).wording
    return _(wording.score_name) if wording else _("Score")
