"""Filters that every template has."""

from datetime import datetime
from functools import cache

from django import template
from django.template import defaultfilters
from django.utils import timezone
from django.utils.translation import gettext as _
from lucide.templatetags.lucide import lucide

from accounts.models.users import Role
from analysis import sentences
from analysis.instants import to_datetime
from campaigns.audit.wording import SELF_EVIDENT, in_own_words
from campaigns.display import show_instant
from campaigns.models import AuditEntry, Campaign, OperatingPeriod
from plans import figures, wording

register = template.Library()

register.filter("number", figures.number)
register.filter("amount", figures.amount)
register.filter("percent", figures.percent)
register.filter("in_own_words", in_own_words)
register.filter("unit_name", figures.unit_name)
register.filter("plan_title", wording.title)
register.filter("outcome_word", sentences.outcome_word)
register.filter("decision_sentence", sentences.decision_sentence)
register.filter("validity_sentence", sentences.validity_sentence)
register.filter("validity_advice", sentences.validity_advice)
register.filter("estimate_sentence", sentences.estimate_sentence)
register.filter("diagnosis_sentences", sentences.diagnosis_sentences)
register.filter("assumption_label", sentences.assumption_label)


@register.simple_tag
@cache
def icon(name: str, size: int = 18) -> str:
    """A Lucide icon, drawn inline. Screen readers skip it, so words must stand beside it."""
    return lucide(name, size=size, **{"class": "icon", "aria_hidden": "true"})


@register.filter
def role_name(role: str) -> str:
    """Of a role as the audit trail stores it."""
    return str(dict(Role.choices).get(role, role)).lower()


@register.filter
def subject_of(entry: AuditEntry, campaign: Campaign) -> str:
    """Empty where it would only repeat the action or the campaign's name."""
    return "" if entry.subject in (campaign.name, *SELF_EVIDENT) else in_own_words(entry.subject)


@register.filter
def colon(label: object) -> str:
    """French puts a space before it."""
    return _("%(label)s:") % {"label": label}


@register.filter
def rough(value: float | None, unit: str) -> str:
    """An amount to four significant digits, for estimates."""
    return figures.amount(value, unit, 4)


@register.filter
def instant(value: datetime | float | None) -> str:
    """A datetime, or seconds since 1970, in the page's time zone."""
    if value is None:
        return figures.NO_VALUE
    moment = value if isinstance(value, datetime) else to_datetime(round(value))
    return show_instant(moment, timezone.get_current_timezone())


@register.filter
def day(value: datetime | float | None) -> str:
    return instant(value)[:10]


@register.filter
def minute(value: datetime) -> str:
    return instant(value.replace(second=0))


@register.filter
def tenths(value: float) -> str:
    """With one decimal always, so that a column lines up."""
    return figures.localised(f"{value:,.1f}") if value >= 1 else figures.number(value, 3)


@register.filter
def filesizeformat(size: int) -> str:
    return figures.localised(defaultfilters.filesizeformat(size))


@register.filter
def period_use(period: OperatingPeriod, campaign: Campaign) -> float | None:
    """What one unit earned in a finished period."""
    if period.amount is not None or period.end is None or campaign.unit_seconds is None:
        return period.amount
    return (period.end - period.start).total_seconds() / campaign.unit_seconds


@register.filter
def per_million(rate: float | None) -> str:
    return figures.number(rate and rate * 1e6, 3)
