"""What the questionnaire asks: the criteria and school grades of Arbesser-Rastburg and Fuchs-Hanusch (2020)."""

from django.utils.translation import gettext_lazy as _

CRITERIA = {
    "clarity": _("Clarity of the screen"),
    "controls": _("Intuitive controls"),
    "fun": _("Fun"),
    "motivation": _("Motivation to reach a better result"),
}
GRADES = {1: _("very good"), 2: _("good"), 3: _("fair"), 4: _("poor"), 5: _("very poor")}
PAPER_MEANS = {
    "clarity": 1.92,
    "controls": 1.25,
    "fun": 1.25,
    "motivation": 1.0,
}  # its table 2, twelve testers

MAX_COMMENT_LENGTH = 1_000
MIN_ANSWERS = 5  # among fewer, a teacher could guess who said what
