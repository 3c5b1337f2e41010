"""Putting a new or corrected entry before `analysis.log_rules`, with the rows that they need."""

from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from typing import Any, TypeVar

import numpy as np
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from analysis import clock, log_rules
from analysis.breach import Bounds, Breach, Table, breaches
from analysis.instants import to_datetime
from analysis.log import Failures, Log
from campaigns.audit.rows import raw_column, stored_value
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.log import LogEntry
from campaigns.results.log_arrays import PERIOD_COLUMNS, READING_COLUMNS, log_of_item
from campaigns.serials import items_named
from plans.text import InputError

E = TypeVar("E", bound=LogEntry)
EARLIEST = datetime(1900, 1, 1, tzinfo=UTC)
_COLUMNS = {OperatingPeriod: PERIOD_COLUMNS, MeterReading: READING_COLUMNS}


def bounds_of(campaign: Campaign) -> Bounds:
    begins = max(campaign.counts_from or EARLIEST, EARLIEST)
    return Bounds(now=timezone.now().timestamp(), begins=begins.timestamp())


def check_instant(campaign: Campaign, instant: datetime, field: str) -> None:
    """An instant that is entered by itself obeys the same rules as a failure's."""
    failures = Failures(item=np.zeros(1, np.int64), at=np.array([instant.timestamp()]))
    log = Log([""], failures=failures, time_zone=campaign.time_zone)
    bounds = bounds_of(campaign)
    rules = (log_rules.nothing_in_the_future, log_rules.nothing_before_the_test)
    for breach in breaches(log, rules, bounds):
        raise InputError(breach.text(log, bounds), field=field)


def check_consequences(campaign: Campaign, names: Iterable[str]) -> None:
    for name in names:
        if name not in campaign.consequences:
            message = _("“%s” is not among the consequences that the campaign specifies.")
            raise InputError(message % name, field="consequences")


def check_item(campaign: Campaign, item: Item) -> None:
    is_renamed = not item.voided and item.name != Item.objects.get(pk=item.pk).name
    if is_renamed and any(other.pk != item.pk for other in items_named(campaign, [item.name])):
        raise InputError(_("The campaign already has an item %s.") % item.name, field="name")
    if item.voided and Failure.objects.filter(replaced_by=item.pk, voided=False).exists():
        raise Conflict(_("%s is named as the spare of a failure. Correct that first.") % item.name)
    for model in (OperatingPeriod, MeterReading, Failure):
        entries: QuerySet[Any] = model.objects.filter(item=item.pk, voided=False)
        if item.voided and entries.exists():
            raise Conflict(_("%s has time or failures logged. Void those first.") % item.name)
        if model is not Failure and entries.filter(quantity__gt=item.quantity).exists():
            raise InputError(_("More units than that are logged as running."), field="quantity")


def check_failure(campaign: Campaign, failure: Failure) -> None:
    _owner(campaign, failure)
    check_instant(campaign, failure.at, "at")
    check_consequences(campaign, failure.consequences)


def check_period(campaign: Campaign, period: OperatingPeriod) -> None:
    if period.voided:
        return
    item, readings = _owner(campaign, period), _of_item(MeterReading, period)
    others = _periods_during(period, period.start, period.end).exclude(pk=period.pk)
    metered, during = [], readings.filter(at__gt=period.start)
    if during.exists():
        after = _rows(during.filter(at__gte=period.end)[:1]) if period.end else []
        before = _rows(readings.filter(at__lte=period.start).reverse()[:1])
        metered = before + _rows(during.filter(at__lt=period.end) if period.end else during) + after
    log = log_of_item(campaign, item, [*_rows(others), _row(period)], metered)
    _refuse_breaches_by_last(campaign, log, Table.PERIODS)


def check_reading(campaign: Campaign, reading: MeterReading) -> None:
    if reading.pk:
        _check_changed_reading(campaign, reading)
        return
    item, logged = _owner(campaign, reading), _of_item(MeterReading, reading)
    latest = _rows(logged.reverse()[:2])[::-1]
    log = log_of_item(campaign, item, [], [*latest, _row(reading)])
    since = None
    if latest and log.readings.at[-1] >= log.readings.at[-2]:
        since = to_datetime(log.readings.at[-2])
    if latest and (not since or clock.depends_on_earlier_readings(log, [log.time_zone])):
        latest = _rows(logged)
    periods = _rows(_periods_during(reading, since or EARLIEST, None)) if latest else []
    log = log_of_item(campaign, item, periods, [*latest, _row(reading)])
    _refuse_breaches_by_last(campaign, log, Table.READINGS)


def falls_between_readings(campaign: Campaign, reading: MeterReading) -> bool:
    logged = _of_item(MeterReading, reading)
    later = _rows(logged.filter(at__gt=reading.at)[:1])
    ends = log_of_item(campaign, reading.item, [], later and _rows(logged[:1]) + later).readings
    item, at = np.zeros(1, np.int64), np.array([reading.at.timestamp()])
    return bool(log_rules.between_logged_readings(ends, 1, item, at)[0])


def _check_changed_reading(campaign: Campaign, reading: MeterReading) -> None:
    """Moving or voiding a reading joins its neighbours, so the whole meter is checked.

    A rule that the stored meter breaks already is waived, or it could not be mended step by step.
    """
    item, bounds = _owner(campaign, reading), bounds_of(campaign)
    logged, periods = _of_item(MeterReading, reading), _rows(_of_item(OperatingPeriod, reading))
    stored = log_of_item(campaign, item, periods, _rows(logged))
    waived = {breach.code for breach in breaches(stored, log_rules.AGAINST_THE_CLOCK, bounds)}
    # Readings at one instant keep the order of their entry.
    readings = _rows(logged.filter(pk__lt=reading.pk)) + [_row(reading)] * (not reading.voided)
    log = log_of_item(campaign, item, periods, readings + _rows(logged.filter(pk__gt=reading.pk)))
    for breach in breaches(log, log_rules.CAMPAIGN_RULES, bounds):
        if breach.code not in waived:
            raise _refusal(breach, log, bounds)


def _refuse_breaches_by_last(campaign: Campaign, log: Log, table: Table) -> None:
    """The entry is the table's last row. What the other rows break by themselves blocks nothing."""
    marked = {each: np.zeros(len(each.items(log)), np.bool_) for each in Table}
    marked[table][-1] = True
    bounds = bounds_of(campaign)
    for breach in breaches(log, log_rules.CAMPAIGN_RULES, bounds):
        if len((own := breach.involving(marked)).rows):
            raise _refusal(own, log, bounds)


def _refusal(breach: Breach, log: Log, bounds: Bounds) -> InputError:
    return InputError(breach.text(log, bounds), field=breach.field)


def _owner(campaign: Campaign, entry: LogEntry) -> Item:
    item = Item.objects.filter(campaign=campaign, pk=entry.item_id, voided=False).first()
    if item is None:
        raise InputError(_("The campaign has no such item."), field="item")
    return item


def _of_item(model: type[E], entry: LogEntry) -> QuerySet[E]:
    order = "start" if model is OperatingPeriod else "at"
    return model.objects.filter(item=entry.item_id, voided=False).order_by(order, "pk")


def _periods_during(entry: LogEntry, start: datetime, end: datetime | None) -> QuerySet[Any]:
    periods = _of_item(OperatingPeriod, entry).filter(Q(end=None) | Q(end__gt=start))
    return periods.filter(start__lt=end) if end else periods


def _rows(entries: QuerySet[Any]) -> list[Sequence[Any]]:
    names = _COLUMNS[entries.model]
    return list(entries.values_list(*(raw_column(entries.model, name) for name in names)))


def _row(entry: OperatingPeriod | MeterReading) -> Sequence[Any]:
    return [stored_value(getattr(entry, name)) for name in _COLUMNS[type(entry)]]
