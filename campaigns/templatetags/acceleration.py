"""Real time beside equivalent time. Without a factor, each tag gives the plain amount."""

import math
from typing import Any

from django import template

from analysis import sentences
from campaigns.models import Campaign, Requirement
from campaigns.templatetags.fleet import whole
from plans import acceleration, figures

register = template.Library()
register.filter("in_fit", figures.in_fit)
register.filter("acceleration_sentence", sentences.acceleration_sentence)
register.simple_tag(acceleration.both_times, name="both_times")


@register.filter
def real(equivalent: float, factor: float) -> float:
    return equivalent / factor


@register.inclusion_tag("campaigns/acceleration/time.html")
def stacked_times(time: float, campaign: Campaign, digits: int = 6) -> dict[str, Any]:
    """For a cell or a tile, with the real amount on a second line."""
    return _pair(time, time / campaign.factor, campaign, digits)


@register.inclusion_tag("campaigns/acceleration/time.html")
def whole_time(time: float, campaign: Campaign) -> dict[str, Any]:
    return _pair(whole(time), whole(time / campaign.factor), campaign)


@register.filter
def to_the_minute(time: float, campaign: Campaign) -> float:
    """Without the decimals finer than that, which a running item changes from moment to moment."""
    if not campaign.unit_seconds:
        return time
    return round(time, max(0, math.ceil(math.log10(campaign.unit_seconds / 60))))


def _pair(time: float, real_time: float, campaign: Campaign, digits: int = 6) -> dict[str, Any]:
    time, real_time = to_the_minute(time, campaign), to_the_minute(real_time, campaign)
    return {
        "time": figures.amount(time, campaign.unit, digits),
        "real": figures.amount(real_time, campaign.unit, digits) if campaign.acceleration else "",
    }


@register.inclusion_tag("campaigns/acceleration/terms.html")
def acceleration_terms(campaign: Campaign, agreed: acceleration.Acceleration) -> dict[str, Any]:
    """What the factor means, and what the requirements' times come to in real running."""
    rows = [
        (requirement.title, label, time)
        for requirement in Requirement.objects.filter(campaign=campaign)
        for label, time in requirement.presentation.durations(requirement.criterion)
    ]
    return {"agreed": agreed, "unit": campaign.unit, "rows": rows}
