"""The charts and dates of the overview and of the list of campaigns."""

from datetime import datetime, timedelta

from django import template
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import gettext as _

from campaigns import days
from campaigns.views.overview import charts, glance, state

register = template.Library()
register.filter(charts.boundary_chart)
register.filter(charts.month_chart)
register.filter(state.state_word)
register.filter(state.verdict_word)
register.filter("tone", glance.tone_of)


@register.filter
def day_in_words(instant: datetime | float) -> str:
    seconds = instant.timestamp() if isinstance(instant, datetime) else instant
    return days.day_in_words(seconds, timezone.get_current_timezone())


@register.filter
def ago(instant: datetime) -> str:
    now = timezone.now()
    if now - instant < timedelta(minutes=1):
        return _("just now")
    return _("%(time)s ago") % {"time": timesince(instant, now, depth=1)}
