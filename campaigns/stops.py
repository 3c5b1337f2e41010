"""Which failures keep their item out of service now, by the rules of `analysis.stops`."""

from datetime import datetime

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery

from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod


def open_stops(campaign: Campaign) -> QuerySet[Failure]:
    """Failures after which the item is not back: it is down, or a spare has taken its place."""
    return _not_run_since(campaign).filter(
        Q(restored_at=None) | Q(replaced_by__isnull=False), swapped_back_at=None
    )


def down_failures(campaign: Campaign) -> QuerySet[Failure]:
    """Those that await a repair or a spare."""
    return open_stops(campaign).filter(replaced_by=None)


def replaced_failures(campaign: Campaign) -> QuerySet[Failure]:
    """Those whose spare still stands in."""
    return open_stops(campaign).filter(replaced_by__isnull=False)


def period_at(item: Item | int, at: datetime) -> OperatingPeriod | None:
    begun = OperatingPeriod.objects.filter(item=item, voided=False, start__lte=at)
    return begun.filter(Q(end=None) | Q(end__gt=at)).first()


def restarted_at(failure: Failure) -> datetime | None:
    """When the periods show its item running again."""
    restarts = _restarts().filter(item=failure.item_id, start__gt=failure.at)
    return restarts.order_by("start").values_list("start", flat=True).first()


def _restarts() -> QuerySet[OperatingPeriod]:
    """Periods that state their use, or do not merely follow on from the one before."""
    live = OperatingPeriod.objects.filter(voided=False)
    earlier = live.filter(item=OuterRef(OuterRef("item")), start__lt=OuterRef(OuterRef("start")))
    followed = live.filter(
        pk=Subquery(earlier.order_by("-start").values("pk")[:1]),
        end=OuterRef("start"),
        quantity=OuterRef("quantity"),
        amount=None,
    )
    return live.filter(Q(amount__gt=0) | Q(~Exists(followed), amount=None))


def _not_run_since(campaign: Campaign) -> QuerySet[Failure]:
    started = _restarts().filter(item=OuterRef("item"), start__gt=OuterRef("at"))
    meter = MeterReading.objects.filter(item=OuterRef("item"), voided=False)
    lower = meter.filter(
        at__gte=OuterRef(OuterRef("at")), at__lt=OuterRef("at"), value__lt=OuterRef("value")
    )
    moved = meter.filter(Exists(lower), at__gt=OuterRef("at"))
    stops = Failure.objects.filter(campaign=campaign, voided=False, stopped=True)
    return stops.filter(~Exists(started), ~Exists(moved))
