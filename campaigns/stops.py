"""Which failures keep their item out of service now."""

from django.db.models import Exists, OuterRef, QuerySet

from campaigns.models import Campaign, Failure, MeterReading, OperatingPeriod


def open_stops(campaign: Campaign) -> QuerySet[Failure]:
    """Failures after which the item is not back: it is down, or a spare has taken its place."""
    return down_failures(campaign) | replaced_failures(campaign)


def down_failures(campaign: Campaign) -> QuerySet[Failure]:
    """Those that await a repair or a spare."""
    return _not_run_since(campaign).filter(restored_at=None, replaced_by=None)


def replaced_failures(campaign: Campaign) -> QuerySet[Failure]:
    """Those whose spare still stands in."""
    return _not_run_since(campaign).filter(replaced_by__isnull=False, swapped_back_at=None)


def _not_run_since(campaign: Campaign) -> QuerySet[Failure]:
    """A period that starts later, or a meter that moves on, shows that the item ran again."""
    own = {"item": OuterRef("item"), "voided": False}
    started = OperatingPeriod.objects.filter(start__gt=OuterRef("at"), **own)
    earlier = MeterReading.objects.filter(
        at__gte=OuterRef(OuterRef("at")), at__lt=OuterRef("at"), value__lt=OuterRef("value"), **own
    )
    moved = MeterReading.objects.filter(Exists(earlier), at__gt=OuterRef("at"), **own)
    stops = Failure.objects.filter(campaign=campaign, voided=False, stopped=True)
    return stops.filter(~Exists(started), ~Exists(moved))
