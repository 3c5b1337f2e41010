"""The fleet at a glance, for any page of a campaign."""

from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.timesince import timesince
from django.utils.translation import ngettext

from campaigns.fleet import states
from campaigns.fleet.facts import Stop
from campaigns.models import Campaign, Failure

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

    def first(stops: list[Stop]) -> dict[str, Any]:
        ids = list({(stop.item, stop.at): stop.failure for stop in stops}.values())
        found = Failure.objects.filter(pk__in=ids[:MAX_DOWN_SHOWN]).order_by("at", "pk")
        shown = list(found.select_related("item", "replaced_by"))
        return {"shown": shown, "more": len(ids) - len(shown)}

    fleet = states.fleet_of(campaign)
    away = set(fleet.ids_in(states.ItemState.REPLACED).tolist())
    return {
        "down": first(fleet.awaiting_repair),
        "replaced": first([stop for stop in fleet.swaps if stop.item in away]),
    }


@register.inclusion_tag("campaigns/parts/sort_heading.html", takes_context=True)
def sort_heading(
    context: Any, key: str, label: str, first: str = "", style: str = ""
) -> dict[str, Any]:
    """A column's heading that orders a view by `key`. With `first="-"` it descends at first."""
    order = context["view"].order
    is_current, descends = order.removeprefix("-") == key, order.startswith("-")
    query = context["request"].GET.copy()
    query.pop("page", None)
    query["sort"] = (("" if descends else "-") if is_current else first) + key
    direction = ("descending" if descends else "ascending") if is_current else ""
    return {"label": label, "style": style, "query": query.urlencode(), "direction": direction}


@register.filter
def whole(amount: float) -> float:
    """Fractions only clutter a column of hours."""
    return round(amount) if amount >= 100 else round(amount, 1)


@register.filter
def by_name(attributes: dict[str, str]) -> list[tuple[str, str]]:
    return sorted(attributes.items(), key=lambda pair: pair[0].casefold())


@register.filter
def running_since(item: Any) -> datetime:
    """Its period stays open while it is down, so it may have come back since that began."""
    is_single = item.quantity == 1
    return (
        max(item.running.start, item.back_at) if is_single and item.back_at else item.running.start
    )


@register.filter
def state_label(state: str) -> str:
    return str(states.ItemState(state).label)


@register.filter
def state_tone(state: str) -> str:
    return TONES.get(states.ItemState(state), "")


@register.filter
def elapsed(since: datetime) -> str:
    """In whole days once it is two, as “1 month” would hide up to 30 of them."""
    days = (timezone.now() - since).days
    if days < 2:
        return timesince(since, timezone.now(), depth=1 if days < 1 else 2)
    return ngettext("%d day", "%d days", days) % days
