"""Each item's state. It follows from the log, which outranks the marks “spare” and “retired”."""

from collections import Counter
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any, NamedTuple, TypeVar

from django.core.cache import cache
from django.db.models import (
    Case,
    Count,
    Exists,
    F,
    Max,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    TextChoices,
    Value,
    When,
)
from django.db.models.functions import Coalesce, Greatest, Least
from django.db.models.lookups import GreaterThan
from django.utils.translation import pgettext_lazy

from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.campaign import Status
from campaigns.stops import down_failures, replaced_failures

T = TypeVar("T")
# One monthly log may be late. An item that two have left out is no longer in service.
MAX_LAG = timedelta(days=45)


class ItemState(TextChoices):
    RUNNING = "running", pgettext_lazy("item state", "Running")
    # Its time is logged afterwards, by a meter or month by month, so it has no open period.
    IN_SERVICE = "in_service", pgettext_lazy("item state", "In service")
    DOWN = "down", pgettext_lazy("item state", "Down")
    REPLACED = "replaced", pgettext_lazy("item state", "Swapped out")
    FAILED = "failed", pgettext_lazy("item state", "Failed for good")
    SPARE = "spare", pgettext_lazy("item state", "Spare")
    STOPPED = "stopped", pgettext_lazy("item state", "Stopped")
    NOT_STARTED = "not_started", pgettext_lazy("item state", "Not started")
    RETIRED = "retired", pgettext_lazy("item state", "Retired")


class StateCount(NamedTuple):
    state: ItemState
    units: int


def live_items(campaign: Campaign) -> QuerySet[Item]:
    return Item.objects.filter(campaign=campaign, voided=False)


def with_states(campaign: Campaign, items: QuerySet[Item]) -> QuerySet[Any]:
    """Give each item its `state`, and `units_running`, `units_down` and so on."""
    units = _units(campaign)
    named = {f"units_{state}": count for state, count in units.items()}
    return items.annotate(state=_state(campaign, units), **named)


def in_state(campaign: Campaign, items: QuerySet[Item], state: str) -> QuerySet[Item]:
    """A batch is in every state that one of its units is in."""
    units = _units(campaign)
    found = Q(state=state)
    if state in units:
        found |= Q(GreaterThan(units[state], 0), quantity__gt=1)
    return items.alias(state=_state(campaign, units)).filter(found)


def state_counts(campaign: Campaign) -> list[StateCount]:
    """How many units are in each state, without the states that none is in."""
    counts = until_next_write(
        campaign, "states", lambda: units_by_state(campaign, live_items(campaign))
    )
    return [StateCount(state, counts[state]) for state in ItemState if counts[state]]


def units_by_state(campaign: Campaign, items: QuerySet[Item]) -> Counter[str]:
    singles = items.filter(quantity=1).annotate(state=_state(campaign, _units(campaign)))
    counts = Counter(singles.values_list("state", flat=True))
    for batch in with_states(campaign, items.filter(quantity__gt=1).only("quantity")):
        counts += units_of(batch)
    return counts


def units_of(item: Any) -> Counter[str]:
    """The units of an item from `with_states`, by state."""
    counts: Counter[str] = Counter()
    if item.quantity > 1:
        for state in (ItemState.RUNNING, ItemState.FAILED, ItemState.DOWN, ItemState.REPLACED):
            counts[state] = min(getattr(item, f"units_{state}"), item.quantity - counts.total())
    rest = ItemState.STOPPED if counts[item.state] else item.state
    counts[rest] += item.quantity - counts.total()
    return +counts


def down_now(campaign: Campaign) -> QuerySet[Failure]:
    """The failures whose item awaits repair, the oldest first."""
    failures = Failure.objects.filter(campaign=campaign, voided=False, item__retired=False)
    if not campaign.repairable:
        return failures.none()
    # Version 1.0.0, and a file of periods, stop an item by ending its period at the failure.
    periods = OperatingPeriod.objects.filter(item=OuterRef("item"), voided=False)
    last_end = Subquery(periods.order_by("-start").values("end")[:1])
    ended_its_log = Q(stopped=False, span_start=None, at=last_end)
    owned = Q(pk__in=down_failures(campaign).values("pk"))
    return failures.filter(owned | ended_its_log).order_by("at", "pk")


def until_next_write(campaign: Campaign, name: str, compute: Callable[[], T]) -> T:
    """Keep a summary of the whole fleet for as long as the audit trail has not moved."""
    key = f"fleet-{name}:{campaign.pk}"
    head, value = cache.get(key, (None, None))
    if head != campaign.audit_head:
        value = compute()
        cache.set(key, (campaign.audit_head, value), None)
    return value


def _units(campaign: Campaign) -> dict[str, Any]:
    """How many of an item's units are in each of the states that can divide a batch."""
    down: Any = Value(0)
    replaced: Any = Value(0)
    failed: Any = Value(0)
    period = _open_periods(campaign).filter(item=OuterRef("pk"))
    if campaign.repairable:
        down = _count(down_now(campaign), "at")  # Several causes at one instant stop one unit.
        replaced = _count(replaced_failures(campaign), "at")
        left = F("quantity") - _count(down_now(campaign), "at", of="item")
        left -= _count(replaced_failures(campaign), "at", of="item")
    else:
        failures = Failure.objects.filter(campaign=campaign, voided=False)
        failed = _count(failures, "pk")
        left = Least(
            F("quantity") - _count(failures.filter(at__gt=OuterRef("start")), "pk", of="item"),
            F("item__quantity") - _count(failures, "pk", of="item"),
        )
    running: Any = Greatest(Coalesce(Subquery(period.values(left=left)[:1]), 0), 0)
    return {
        ItemState.RUNNING: Value(0) if campaign.status == Status.CLOSED else running,
        ItemState.DOWN: down,
        ItemState.REPLACED: replaced,
        ItemState.FAILED: failed,
    }


def _count(failures: QuerySet[Failure], distinct: str, of: str = "pk") -> Coalesce:
    """Of these failures, those of the item that the outer query's column `of` names."""
    own = failures.filter(item=OuterRef(of)).order_by().values("item")
    return Coalesce(Subquery(own.annotate(n=Count(distinct, distinct=True)).values("n")), 0)


def _state(campaign: Campaign, units: dict[str, Any]) -> Case:
    own = {"item": OuterRef("pk"), "voided": False}
    has_periods = Exists(OperatingPeriod.objects.filter(**own))
    has_meter = Exists(MeterReading.objects.filter(**own))
    out = units[ItemState.DOWN] + units[ItemState.REPLACED] + units[ItemState.FAILED]
    standing_in = Q(pk__in=replaced_failures(campaign).values("replaced_by"))
    logged_afterwards = Q(has_meter) | _recently_logged(campaign)
    in_service = Q(quantity__gt=out) & (standing_in | (Q(spare=False) & logged_afterwards))
    if campaign.status == Status.CLOSED:
        in_service = Q(pk__in=[])
    rules = {
        ItemState.RUNNING: GreaterThan(units[ItemState.RUNNING], 0),
        ItemState.RETIRED: Q(retired=True),
        ItemState.FAILED: Q(quantity__lte=units[ItemState.FAILED]),
        ItemState.IN_SERVICE: in_service,
        ItemState.DOWN: GreaterThan(units[ItemState.DOWN], 0),
        ItemState.SPARE: Q(spare=True),
        ItemState.REPLACED: GreaterThan(units[ItemState.REPLACED], 0),
        ItemState.STOPPED: has_periods | has_meter,
    }
    cases = (When(holds, then=Value(state.value)) for state, holds in rules.items())
    return Case(*cases, default=Value(ItemState.NOT_STARTED.value))


def _recently_logged(campaign: Campaign) -> Q:
    """The item's last period was logged whole, and reaches about as far as any other."""
    latest = until_next_write(campaign, "latest-end", lambda: _latest_end(campaign))
    if latest is None:
        return Q(pk__in=[])
    # A period that was stopped later, or came in a file that leaves others open, really ended.
    whole = Q(version=F("created_in")) | Q(amount__isnull=False)
    beside_open = Q(created_in__in=_open_periods(campaign).values("created_in"))
    last = _last_period(OuterRef(OuterRef("pk"))).values("pk")
    recent = OperatingPeriod.objects.filter(pk=Subquery(last), end__gte=latest - MAX_LAG)
    return Q(Exists(recent.filter(whole, ~beside_open)))


def _latest_end(campaign: Campaign) -> datetime | None:
    ends = live_items(campaign).annotate(end=Subquery(_last_period(OuterRef("pk")).values("end")))
    return ends.aggregate(latest=Max("end"))["latest"]


def _last_period(item: OuterRef) -> QuerySet[OperatingPeriod]:
    return OperatingPeriod.objects.filter(item=item, voided=False).order_by("-start")[:1]


def _open_periods(campaign: Campaign) -> QuerySet[OperatingPeriod]:
    return OperatingPeriod.objects.filter(campaign=campaign, end=None, voided=False)
