"""What a log entry must satisfy, whether it is new or corrected."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any, TypeVar

from django.db.models import Max, Min, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from campaigns.display import show_instant
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.log import LogEntry
from plans import figures
from plans.plan import TOLERANCE
from plans.text import InputError

E = TypeVar("E", bound=LogEntry)
EARLIEST = datetime(1900, 1, 1, tzinfo=UTC)
# Readings are often dated to the day only, so a time meter may seem that much ahead of the clock.
READING_SLACK_SECONDS = 86_400


def check_instant(campaign: Campaign, instant: datetime, field: str) -> None:
    if instant > timezone.now():
        now = show_instant(timezone.now(), campaign.zone)
        message = _("That lies in the future: it is now %(now)s in %(zone)s.")
        raise InputError(message % {"now": now, "zone": campaign.time_zone}, field=field)
    if instant < EARLIEST:
        raise InputError(_("That lies before 1900. Check the year."), field=field)
    if campaign.counts_from and instant < campaign.counts_from:
        message = _("That lies before %s, when the test began.")
        raise InputError(message % show_instant(campaign.counts_from, campaign.zone), field=field)


def check_consequences(campaign: Campaign, names: Iterable[str]) -> None:
    for name in names:
        if name not in campaign.consequences:
            message = _("“%s” is not among the consequences that the campaign specifies.")
            raise InputError(message % name, field="consequences")


def check_item(campaign: Campaign, item: Item) -> None:
    others = Item.objects.filter(campaign=campaign, voided=False).exclude(pk=item.pk)
    if not item.voided and others.filter(name=item.name).exists():
        raise InputError(_("The campaign already has an item %s.") % item.name, field="name")
    for model in (OperatingPeriod, MeterReading, Failure):
        entries: QuerySet[Any] = model.objects.filter(item=item.pk, voided=False)
        if item.voided and entries.exists():
            raise Conflict(_("%s has time or failures logged. Void those first.") % item.name)
        if model is not Failure and entries.filter(quantity__gt=item.quantity).exists():
            raise InputError(_("More units than that are logged as running."), field="quantity")


def check_failure(campaign: Campaign, failure: Failure) -> None:
    _check_owner(campaign, failure)
    check_instant(campaign, failure.at, "at")
    check_consequences(campaign, failure.consequences)


def check_period(campaign: Campaign, period: OperatingPeriod) -> None:
    if period.voided:
        return
    _check_owner(campaign, period, period.quantity)
    check_instant(campaign, period.start, "start")
    if period.end:
        check_instant(campaign, period.end, "end")
        if period.end < period.start:
            start = show_instant(period.start, campaign.zone)
            raise InputError(_("The period would end before its start, %s.") % start, field="end")
    _check_amount(campaign, period)
    if other := _overlapping(_siblings(period), period.start, period.end).first():
        raise overlap_error(campaign, other)
    meter = _of_item(MeterReading, period).aggregate(first=Min("at"), last=Max("at"))
    metered = meter["first"] != meter["last"] and period.start < meter["last"]
    if metered and (period.end is None or period.end > meter["first"]):
        raise _metered_error(period)


def check_reading(campaign: Campaign, reading: MeterReading) -> None:
    before, after = neighbours(reading)
    if stored := _of_item(MeterReading, reading).filter(pk=reading.pk).first():
        left_behind = neighbours(stored)
        if reading.voided or left_behind != (before, after):
            _check_step(campaign, *left_behind)
    if reading.voided:
        return
    _check_owner(campaign, reading, reading.quantity)
    check_instant(campaign, reading.at, "at")
    _check_step(campaign, before, reading)
    _check_step(campaign, reading, after)
    first, last = (before or reading).at, (after or reading).at
    periods = _of_item(OperatingPeriod, reading)
    if first < last and (period := _overlapping(periods, first, last).first()):
        raise _metered_error(period)


def neighbours(reading: MeterReading) -> tuple[MeterReading | None, MeterReading | None]:
    """The readings just before and after; those of one instant keep the order of their entry."""
    later = Q(at__gt=reading.at)
    if reading.pk:
        later |= Q(at=reading.at, pk__gt=reading.pk)
    others = _siblings(reading).order_by("at", "pk")
    return others.exclude(later).last(), others.filter(later).first()


def _overlapping(
    periods: QuerySet[OperatingPeriod], start: datetime, end: datetime | None
) -> QuerySet[OperatingPeriod]:
    periods = periods.filter(Q(end=None) | Q(end__gt=start))
    return periods.filter(start__lt=end) if end else periods


def overlap_error(campaign: Campaign, other: OperatingPeriod) -> InputError:
    values = {"item": other.item.name, "start": show_instant(other.start, campaign.zone)}
    if other.end is None:
        return InputError(_("This overlaps: %(item)s has been running since %(start)s.") % values)
    values["end"] = show_instant(other.end, campaign.zone)
    return InputError(_("This overlaps the period of %(item)s from %(start)s to %(end)s.") % values)


def _metered_error(period: OperatingPeriod) -> InputError:
    if period.relevant:
        message = _("%s would earn the same time twice, from a period and from its meter. Use one.")
    else:
        message = _(
            "The meter of %s would run through a period that does not count, and all that a "
            "meter gains counts. To leave burn-in out, mark the reading after it as a new meter."
        )
    return InputError(message % period.item.name)


def _of_item(model: type[E], entry: LogEntry) -> QuerySet[E]:
    return model.objects.filter(item=entry.item_id, voided=False)


def _siblings(entry: E) -> QuerySet[E]:
    return _of_item(type(entry), entry).exclude(pk=entry.pk)


def _check_owner(campaign: Campaign, entry: LogEntry, units_running: int = 1) -> None:
    item = Item.objects.filter(campaign=campaign, pk=entry.item_id, voided=False).first()
    if item is None:
        raise InputError(_("The campaign has no such item."), field="item")
    if units_running > item.quantity:
        values = {"item": item.name, "units": item.quantity}
        raise InputError(
            _("The number of units in %(item)s is %(units)d.") % values, field="quantity"
        )


def _check_amount(campaign: Campaign, period: OperatingPeriod) -> None:
    unit_seconds = campaign.unit_seconds
    if unit_seconds is None and period.amount is None:
        message = _("The campaign counts in %s, so a period needs its end and its amount.")
        raise InputError(message % campaign.unit, field="amount")
    if period.amount is None:
        return
    if period.end is None or period.end == period.start:
        raise InputError(_("A period with an amount needs an end after its start."), field="end")
    elapsed = (period.end - period.start).total_seconds()
    if unit_seconds and period.amount * unit_seconds > elapsed * (1 + TOLERANCE):
        lasts = figures.amount(elapsed / unit_seconds, campaign.unit)
        raise InputError(_("The period lasts only %s.") % lasts, field="amount")


def _check_step(campaign: Campaign, first: MeterReading | None, then: MeterReading | None) -> None:
    if first is None or then is None or then.reset:
        return
    values = {
        "item": first.item.name,
        "first": figures.amount(first.value, campaign.unit, 12),
        "first_at": show_instant(first.at, campaign.zone),
        "then": figures.amount(then.value, campaign.unit, 12),
        "then_at": show_instant(then.at, campaign.zone),
    }
    step = _(
        "The meter of %(item)s would go from %(first)s (%(first_at)s) to %(then)s (%(then_at)s)."
    )
    gain, elapsed = then.value - first.value, (then.at - first.at).total_seconds()
    if gain < 0:
        cause = _("A meter cannot go backwards. If it was replaced or reset, say so.")
    elif gain > 0 and elapsed == 0:
        cause = _("It cannot show two values at one instant.")
    elif gain * (campaign.unit_seconds or 0) > elapsed + READING_SLACK_SECONDS:
        cause = _("That is more than the time between the two readings.")
    else:
        return
    raise InputError(f"{step % values} {cause}", field="value")
