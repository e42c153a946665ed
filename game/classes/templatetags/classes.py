"""Small parts of the classes' pages."""

from datetime import datetime

import segno
from django import template
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from game.classes.gradebook import Gradebook
from game.classes.grid import STATUS_NAMES, Grid
from game.classes.models import Classroom
from game.classes.results import Status
from game.common.templatetags.ui import icon

register = template.Library()

LOOKS = {
    "done": ("success", "check"),
    "late": ("warning", "check"),
    "open": ("", "flag"),
    "missing": ("error", "clock"),
}


@register.simple_tag
def status_badge(status: Status) -> SafeString:
    colour, symbol = LOOKS[status]
    return format_html('<span class="badge {}">{}{}</span>', colour, icon(symbol), STATUS_NAMES[status])


@register.filter
def on_clocks_of(moment: datetime, classroom: Classroom) -> str:
    local = moment.astimezone(classroom.zone)
    # Translators: a date in the notation of Django's date filter, such as "Fri 17 May 2030, 23:59".
    pattern = _("D j M Y, H:i")
    return f"{date_format(local, pattern)} {local.tzname()}"


@register.simple_tag
def card_qr_code(url: str) -> SafeString:
    """With a fixed mask: trying all eight takes most of the time, and a page has hundreds of codes."""
    return mark_safe(segno.make(url, error="m", mask=2).svg_inline(omitsize=True, border=2, light="#fff"))


@register.simple_tag
def gradebook_rows(book: Gradebook) -> SafeString:
    return Grid(book).rows()
