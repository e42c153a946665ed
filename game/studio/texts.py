"""What the studio says about each rule. A rule that is not named here is offered under its own name."""

from django.utils.translation import gettext_lazy as _

RULES = {
    "classic": (_("Locate leaks"), _("The original game: which pipe is it? The best start.")),
    "field": (_("In the field"), _("Small leaks, real sensors and a crew that has to walk.")),
    "spudu": (_("Restless demand"), _("Pressure jitters, so calm junctions are worth more.")),
    "entropy": (_("Evenly watched"), _("Hear every leak well, not a few leaks loudly.")),
    "flow": (_("Flow meters"), _("Meters go on pipes and follow the water to the leak.")),
    "contamination": (_("Contamination"), _("Catch a contaminant before people drink it.")),
}

CHOICES = {
    "all": _("All three aims"),
    "bs": _("Few blind spots"),
    "cc": _("Little contaminated water drunk"),
    "le": _("Many sensors confirm an alarm"),
}
