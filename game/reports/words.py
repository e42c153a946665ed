from django.utils.translation import gettext as _


def score_name(rule: str) -> str:
    """What a rule's score measures."""
    names = {
        "classic": _("Net coverage"),
        "spudu": _("Net coverage under uncertain demand"),
        "field": _("Leaks that the crew finds"),
        "entropy": _("Sensitivity and spread"),
        "flow": _("Leaks located by flow"),
        "contamination": _("Protection from contamination"),
    }
    return names.get(rule, _("Score"))
