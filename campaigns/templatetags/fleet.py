"""The fleet at a glance, for any page of a campaign."""

from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.timesince import timesince

from campaigns.fleet import states
from campaigns.models import Campaign
from campaigns.stops import replaced_failures

MAX_DOWN_SHOWN = 6
TONES = {
    states.ItemState.RUNNING: "accept",
    states.ItemState.IN_SERVICE: "accept",
    states.ItemState.DOWN: "reject",
    states.ItemState.REPLACED: "continue",
    states.ItemState.FAILED: "reject",
    states.ItemState.SPARE: "info",
}

register = template.Library()
register.simple_tag(states.state_counts)


@register.simple_tag
def out_of_service(campaign: Campaign) -> dict[str, Any]:
    """The failures that have kept an item down the longest, and those that a spare covers."""

    def first(failures: Any) -> dict[str, Any]:
        events = failures.order_by("at", "item").values_list("at", "item").distinct()
        some = failures.select_related("item", "replaced_by").order_by("at", "pk")
        # Several causes at one instant are one stop.
        stops = {(each.item_id, each.at): each for each in some[: 3 * MAX_DOWN_SHOWN]}
        shown = list(stops.values())[:MAX_DOWN_SHOWN]
        return {"shown": shown, "more": events.count() - len(shown)}

    away = replaced_failures(campaign).filter(item__retired=False, item__spare=False)
    return {
        "down": first(states.down_now(campaign)),
        "replaced": first(away if campaign.repairable else away.none()),
    }


@register.filter
def state_label(state: str) -> str:
    return str(states.ItemState(state).label)


@register.filter
def state_tone(state: str) -> str:
    return TONES.get(states.ItemState(state), "")


@register.filter
def elapsed(since: datetime) -> str:
    return timesince(since, timezone.now(), depth=1)
