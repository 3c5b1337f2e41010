"""What the log says of items now, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, TypeVar

from django.core.cache import cache
from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet, Subquery

from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod
from campaigns.stops import down_failures, replaced_failures, stand_ins

T = TypeVar("T")
# One monthly log may be late. An item that two have left out is no longer in service.
MAX_LAG = timedelta(days=45)


@dataclass(slots=True)
class Facts:
    """The counts are of units."""

    quantity: int
    spare: bool
    retired: bool
    has_periods: bool
    has_meter: bool
    in_open_period: int = 0
    down: int = 0
    replaced: int = 0
    failed: int = 0  # for good
    stands_in: bool = False
    recently_logged: bool = False


def live_items(campaign: Campaign) -> QuerySet[Item]:
    return Item.objects.filter(campaign=campaign, voided=False)


def facts_of(campaign: Campaign, ids: list[int] | None = None) -> dict[int, Facts]:
    """By id, of these items or else of the whole fleet."""

    def chosen(rows: QuerySet[Any], column: str = "item") -> QuerySet[Any]:
        return rows if ids is None else rows.filter(**{f"{column}__in": ids})

    places = {spare: each.place for spare, each in stand_ins(campaign).items()}
    if ids is not None:
        places = {spare: place for spare, place in places.items() if spare in ids}
        ids = [*ids, *places.values()]
    items = chosen(live_items(campaign), "pk")
    logs = (
        model.objects.filter(item=OuterRef("pk"), voided=False)
        for model in (OperatingPeriod, MeterReading)
    )
    rows = items.values_list("pk", "quantity", "spare", "retired", *map(Exists, logs))
    # An item that is void, or is added between these queries, has no facts.
    facts: dict[int, Facts] = defaultdict(lambda: Facts(0, False, False, False, False))
    facts.update((pk, Facts(*values)) for pk, *values in rows)
    for item, units in chosen(_open_periods(campaign)).values_list("item", "quantity"):
        facts[item].in_open_period = units
    open_places = {place for place in places.values() if facts[place].in_open_period}
    for item in _recently_logged(campaign, items):
        facts[item].recently_logged = True
    # Several causes at one instant stop one unit.
    for item, _at in set(chosen(_unrestored(campaign)).values_list("item", "at")):
        facts[item].down += 1
    swaps = list(replaced_failures(campaign).values_list("item", "at", "replaced_by"))
    if campaign.repairable:
        for item, _at in {swap[:2] for swap in swaps}:
            facts[item].replaced += 1
    else:
        _note_losses(facts, chosen(_failures(campaign)), campaign)
    for spare, place in places.items():
        _note_stand_in(facts[spare], facts[place], is_open=place in open_places)
    return facts


def down_now(campaign: Campaign) -> QuerySet[Failure]:
    """The failures whose item awaits repair, the oldest first."""
    return _unrestored(campaign).filter(item__retired=False)


def _unrestored(campaign: Campaign) -> QuerySet[Failure]:
    failures = _failures(campaign).order_by("at", "pk")
    if not campaign.repairable:
        return failures.none()
    # Version 1.0.0, and a file of periods, stop an item by ending its period at the failure.
    last_end = Subquery(last_period("item").values("end"))
    ended_its_log = Q(stopped=False, span_start=None, at=last_end)
    return failures.filter(Q(pk__in=down_failures(campaign).values("pk")) | ended_its_log)


def last_period(item_column: str) -> QuerySet[OperatingPeriod]:
    """For a subquery."""
    periods = OperatingPeriod.objects.filter(item=OuterRef(item_column), voided=False)
    return periods.order_by("-start", "-pk")[:1]


def until_next_write(campaign: Campaign, name: str, compute: Callable[[], T]) -> T:
    """Keep a summary of the whole fleet for as long as the audit trail has not moved."""
    key = f"fleet-{name}:{campaign.pk}"
    head, value = cache.get(key, (None, None))
    if head != campaign.audit_head:
        value = compute()
        cache.set(key, (campaign.audit_head, value), None)
    return value


def _note_stand_in(spare: Facts, place: Facts, *, is_open: bool) -> None:
    """It runs when its place does, whatever became of a place that it had before."""
    spare.in_open_period = int(is_open or bool(spare.in_open_period and not spare.replaced))
    spare.stands_in, spare.replaced, spare.has_periods = True, 0, True
    spare.recently_logged |= place.recently_logged or place.has_meter


def _note_losses(facts: dict[int, Facts], failures: QuerySet[Failure], campaign: Campaign) -> None:
    """As in `analysis.attrition`, each failure takes one unit out of the period it falls in."""
    began = Subquery(_open_periods(campaign).filter(item=OuterRef("item")).values("start")[:1])
    for item, at, start in failures.values_list("item", "at", began):
        facts[item].failed += 1
        if start and at > start:
            facts[item].in_open_period -= 1


def _recently_logged(campaign: Campaign, items: QuerySet[Item]) -> list[int]:
    """Those whose last period was logged whole, and reaches about as far as any other's."""
    still_open = _open_periods(campaign)
    last = items.exclude(pk__in=still_open.values("item")).values(last=_last("pk"))
    # A period that was stopped later, or came in a file that leaves others open, really ended.
    whole = (
        OperatingPeriod.objects.filter(pk__in=last)
        .filter(Q(version=F("created_in")) | Q(amount__isnull=False))
        .exclude(created_in__in=still_open.values("created_in"))
    )
    if not (ends := list(whole.values_list("item", "end"))):
        return []
    latest: datetime = until_next_write(
        campaign, "latest-end", lambda: live_items(campaign).aggregate(end=Max(_last("end")))["end"]
    )
    return [item for item, end in ends if end and end >= (latest or end) - MAX_LAG]


def _last(column: str) -> Subquery:
    return Subquery(last_period("pk").values(column))


def _failures(campaign: Campaign) -> QuerySet[Failure]:
    return Failure.objects.filter(campaign=campaign, voided=False)


def _open_periods(campaign: Campaign) -> QuerySet[OperatingPeriod]:
    return OperatingPeriod.objects.filter(campaign=campaign, end=None, voided=False)
