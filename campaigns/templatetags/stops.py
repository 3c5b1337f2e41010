from typing import Any

from django import template

from campaigns.fleet.facts import down_now
from campaigns.models import Campaign, Failure
from campaigns.services.ended_by_failure import ended_period, later_periods
from campaigns.services.stops import pending_stop
from campaigns.stops import open_stops, period_at, restarted_at, tenures

register = template.Library()


@register.inclusion_tag("campaigns/parts/stop.html", takes_context=True)
def stop_of(context: Any, failure: Failure) -> dict[str, Any]:
    """What became of the failure's item, and what can be done about it."""
    campaign, ended = context["campaign"], ended_period(failure)
    resumed = failure.replaced_at or failure.restored_at
    if ended and ended.quantity == 1:
        resumed = next((period.start for period in later_periods(ended)), None)
    is_open = open_stops(campaign).filter(pk=failure.pk).exists()
    is_down = down_now(campaign).filter(pk=failure.pk).exists()
    is_lost = not (campaign.repairable or failure.voided or failure.replaced_by_id)
    if failure.stopped and not (resumed or is_open):
        resumed = restarted_at(failure)
    return {
        "view": context["view"],
        "campaign": campaign,
        "failure": failure,
        "stopped": failure.stopped or bool(ended) or is_down,
        "resumed": resumed,
        "downtime": resumed and (resumed - failure.at).total_seconds() / 3600,
        "is_down": is_down,
        "is_lost": is_lost,
        "spare_stands_in": is_open and bool(failure.replaced_by_id),
        "spare_has_no_time": _has_no_period(campaign, failure),
        "proposal": pending_stop(failure),
    }


def _has_no_period(campaign: Campaign, failure: Failure) -> bool:
    """Whether its spare found none to take over, and has none of its own."""
    at = failure.replaced_at
    if at is None or at == failure.swapped_back_at:
        return False
    own = [each for each in tenures(campaign) if each.failure == failure.pk]
    return not any(period_at(item, at) for each in own for item in (each.unit, each.place))
