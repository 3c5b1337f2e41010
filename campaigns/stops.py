"""Which failures keep their item out of service now, by the rules of `analysis.stops`."""

import math
from datetime import datetime
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When

from accounts.models.instants import InstantField
from analysis.swaps import Swap, Tenure, tenures_of
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod

NEW = 2**63  # in place of the id of a failure that is not stored yet
_LASTING = Q(end=None) | Q(end__gt=F("start"))


def open_stops(campaign: Campaign) -> QuerySet[Failure]:
    """Failures after which the item is not back: it is down, or a spare has taken its place."""
    either = Q(pk__in=down_failures(campaign).values("pk")) | Q(pk__in=lasting(tenures(campaign)))
    return Failure.objects.filter(either, campaign=campaign)


def down_failures(campaign: Campaign) -> QuerySet[Failure]:
    """Those that await a repair or a spare."""
    unrestored = _stopped(campaign).filter(restored_at=None, replaced_by=None)
    # Stated amounts and meters are not cut by a stop, so they show by themselves that it ran.
    periods, meter = _of_item(OperatingPeriod), _of_item(MeterReading)
    by_clock = periods.filter(Q(end=None) | Q(end__gt=OuterRef("at")), amount=None)
    used = periods.filter(start__gt=OuterRef("at"), amount__gt=0)
    lower = meter.filter(
        at__gte=OuterRef(OuterRef("at")), at__lt=OuterRef("at"), value__lt=OuterRef("value")
    )
    moved = meter.filter(Exists(lower), at__gt=OuterRef("at"))
    return unrestored.filter(Exists(by_clock) | ~(Exists(used) | Exists(moved)), restarted_at=None)


def replaced_failures(campaign: Campaign) -> QuerySet[Failure]:
    return Failure.objects.filter(pk__in=lasting(tenures(campaign)))


def tenures(campaign: Campaign, changed: Failure | None = None) -> list[Tenure]:
    """By the ids of failures and items. `changed` stands for its stored state, or is a new one."""
    replaced = _stopped(campaign).filter(replaced_by__isnull=False).select_related("item")
    swaps = {
        each.pk: _swap(each, each.restarted_at)
        for each in replaced.annotate(restarted_at=_restart())
    }
    if changed:
        swaps.pop(changed.pk, None)
        if changed.replaced_by_id and not changed.voided:
            swaps[changed.pk] = _swap(changed, restarted_at(changed))
    return tenures_of(swaps.values())


def stand_ins(campaign: Campaign) -> dict[int, Tenure]:
    return holding_now(tenures(campaign))


def holding_now(found: list[Tenure]) -> dict[int, Tenure]:
    """By its id, each spare that holds another item's place now."""
    never = math.nextafter(math.inf, 0)
    return {each.unit: each for each in found if each.holds(never)}


def lasting(found: list[Tenure]) -> list[int]:
    """The ids of the failures whose spare has not left again."""
    return [each.failure for each in found if each.end == math.inf]


def places_of_spares(campaign: Campaign) -> dict[int, int]:
    """By a spare's id, the item whose periods it runs by."""
    held = stand_ins(campaign)
    logged_apart = left_to_spares(campaign) if held else set()
    return {spare: each.place for spare, each in held.items() if each.place not in logged_apart}


def left_to_spares(campaign: Campaign) -> set[int]:
    """The ids of swapped-out items whose log is the unit's own, so that a spare needs its own."""
    out = _stopped(campaign).filter(replaced_by__isnull=False, swapped_back_at=None)
    is_own = Q(out_at__isnull=False, restarted_at=None) | Exists(_of_item(MeterReading))
    return set(out.filter(is_own).values_list("item", flat=True))


def period_at(item: Item | int, at: datetime) -> OperatingPeriod | None:
    begun = OperatingPeriod.objects.filter(item=item, voided=False, start__lte=at)
    return begun.filter(Q(end=None) | Q(end__gt=at)).first()


def restarted_at(failure: Failure) -> datetime | None:
    """When its item's periods start again, if they have shown it out of service."""
    # The failure may not be stored as it is, so its item's row stands in for its own.
    row: QuerySet[Any] = Item.objects.filter(pk=failure.item_id).alias(
        item=F("pk"),
        at=Value(failure.at, InstantField()),
        replaced_by=Value(failure.replaced_by_id or 0),
    )
    return row.alias(out_at=_out_at()).values_list(_restart(), flat=True).get()


def _swap(failure: Failure, restarted: datetime | None) -> Swap:
    assert failure.replaced_by_id
    end = failure.swapped_back_at or restarted
    return Swap(
        failure=failure.pk or NEW,
        item=failure.item_id,
        failed_at=failure.at.timestamp(),
        spare=failure.replaced_by_id,
        start=(failure.restored_at or failure.at).timestamp(),
        end=end.timestamp() if end else math.inf,
        of_batch=failure.item.quantity > 1,
    )


def _stopped(campaign: Campaign) -> QuerySet[Any]:
    stopped = Failure.objects.filter(campaign=campaign, voided=False, stopped=True)
    return stopped.alias(out_at=_out_at()).alias(restarted_at=_restart())


def _restart() -> Subquery:
    later = _of_item(OperatingPeriod).filter(_LASTING, start__gt=OuterRef("out_at"))
    return Subquery(later.order_by("start").values("start")[:1])


def _out_at() -> Case:
    """Its periods stop at the failure, or its spare's begin where it has none."""
    live = OperatingPeriod.objects.filter(_LASTING, voided=False).order_by("start")
    of_spare = live.filter(item=OuterRef("replaced_by"), start__gte=OuterRef("at"))
    gaps = _in_gaps(of_spare, live.filter(item=OuterRef(OuterRef("item"))))
    return Case(When(_periods_stop_there(), then="at"), default=Subquery(gaps[:1]))


def _in_gaps(periods: QuerySet[Any], others: QuerySet[Any]) -> QuerySet[Any]:
    """The starts of the `periods` that begin outside all the `others`."""
    around = others.filter(Q(end=None) | Q(end__gt=OuterRef("start")), start__lte=OuterRef("start"))
    return periods.exclude(Exists(around)).values_list("start", flat=True)


def _periods_stop_there() -> Q:
    periods = _of_item(OperatingPeriod).filter(_LASTING)
    return Q(
        Exists(periods.filter(end=OuterRef("at"))), ~Exists(periods.filter(start=OuterRef("at")))
    )


def _of_item(model: type[OperatingPeriod | MeterReading]) -> QuerySet[Any]:
    return model.objects.filter(item=OuterRef("item"), voided=False)
