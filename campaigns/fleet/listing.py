"""Choosing and ordering the items of a list."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from django.db.models import Q, QuerySet

from campaigns.fleet.attributes import matching, with_attribute
from campaigns.fleet.figures import ItemFigures
from campaigns.fleet.states import ItemState, in_state
from campaigns.models import Campaign, Item
from campaigns.stops import stand_ins

FILTERS = ("q", "show", "site", "attribute", "value")
NO_SITE = "-"  # An empty parameter is a drop-down left at “All sites”.


def found_items(campaign: Campaign, query: Mapping[str, Any]) -> QuerySet[Item]:
    """The items that the parameters of the list's address ask for."""
    text, show, site, attribute, value = (
        query.get(name, "").replace("\0", "").strip()[:200] for name in FILTERS
    )
    found: QuerySet[Item] = Item.objects.filter(campaign=campaign, voided=show == "void")
    if text:
        found = matching(found, text)
    if site:
        found = found.filter(site="" if site == NO_SITE else site)
    if attribute:
        found = with_attribute(found, attribute, value)
    return in_state(campaign, found, show) if show in ItemState.values else found


def startable(campaign: Campaign, items: QuerySet[Item], *, with_spares: bool) -> QuerySet[Item]:
    """A retired item never starts, and a spare only if it stands in or was chosen on purpose."""
    items = items.filter(retired=False)
    return items if with_spares else items.filter(Q(spare=False) | Q(pk__in=stand_ins(campaign)))


def ordered_ids(items: QuerySet[Item], figures: ItemFigures, order: str) -> Iterable[int]:
    """`order` is name, site, time or failures, with a minus before it to descend."""
    key, descends = order.removeprefix("-"), order.startswith("-")
    columns = ["site", "name"] if key == "site" else ["name"]
    if descends and key in ("site", "name"):
        columns[0] = order
    in_order = items.order_by(*columns).values_list("pk", flat=True)
    if key not in ("time", "failures"):
        return in_order
    ids = list(in_order)
    times, failures = figures.take(ids)
    sign = -1 if descends else 1
    # Of two items with as many failures, the worse is the one that ran less.
    keys = (sign * times,) if key == "time" else (-sign * times, sign * failures)
    return np.array(ids, np.int64)[np.lexsort(keys)].tolist()
