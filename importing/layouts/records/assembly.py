"""The records of all tables as one log, checked as a whole."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from analysis.instants import LATEST
from analysis.log import Integers, Log
from importing.findings import Place, Setting
from importing.layouts.records.event_periods import periods_from_events
from importing.layouts.records.log_checks import checked_log
from importing.layouts.records.meters import settled_readings
from importing.layouts.records.outages import less_outages
from importing.layouts.records.overlaps import without_overlaps
from importing.layouts.records.repeats import without_repeated_failures
from importing.layouts.records.restoration import ask_about_downtime
from importing.layouts.records.rows import (
    UNSTATED,
    EventRows,
    FailureRows,
    LogRows,
    PeriodRows,
    ReadingRows,
    Records,
)
from importing.layouts.records.spread_failures import spread_failures
from importing.layouts.records.stops import with_stops
from importing.options import Event, Options
from importing.values.item_details import ItemStatus
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

Counted = TypeVar("Counted", PeriodRows, ReadingRows)


def assemble(records: Records, options: Options) -> tuple[Log, LogRows]:
    dated = _is_dated(records)
    sizes = np.array([options.batch_sizes.get(name, 1) for name in records.items], np.int64)
    periods, readings = _operating_time(records, options, sizes, dated)
    for counted in (periods, readings):
        np.maximum.at(sizes, counted.item, counted.quantity)
    failures = without_repeated_failures(FailureRows.joined(records.failures), records)
    single_lives = (sizes == 1) & (not options.repairable)
    failures = spread_failures(failures, single_lives, records, dated=dated)
    failures = with_stops(LogRows(periods, readings, failures), records, options, sizes)
    periods = less_outages(periods, records)
    ask_about_downtime(periods, failures.take(~single_lives[failures.item]), records)
    rows = LogRows(periods, readings, failures)
    if not dated and options.started_at is not None:
        rows, dated = _on_calendar(rows, options.started_at, options.unit, records), True
    log = Log(
        items=list(records.items),
        periods=rows.periods.for_log(),
        readings=rows.readings.for_log(),
        failures=rows.failures.for_log(records.items),
        unit=options.unit,
        dated=dated,
        repairable=options.repairable,
        time_zone=options.time_zone or "UTC",
        batch_sizes=sizes,
    )
    return checked_log(log, rows, records, options)


def _is_dated(records: Records) -> bool:
    if len(records.dated) == 2:
        message = _(
            "this table has running times, but %(other)s has dates. They cannot be combined. If "
            "one only sums up the other, leave it out (--layout NAME=ignore)."
        )
        text = message % {"other": records.dated[True]}
        place = Place(records.dated[False])
        # Totals beside dated time would count it twice, whatever date they were given.
        timed = len(records.periods) + len(records.readings) > len(records.totals)
        datable = records.totals and not timed
        records.findings.fault(
            place, text, cure=Setting.IN_SERVICE_FROM if datable else Setting.LAYOUT
        )
        records.findings.raise_if_blocked()
    return False not in records.dated


def _operating_time(
    records: Records, options: Options, sizes: Integers, dated: bool
) -> tuple[PeriodRows, ReadingRows]:
    periods, readings = PeriodRows.joined(records.periods), ReadingRows.joined(records.readings)
    if records.events:
        _start_unstarted(records, options, dated)
        logged = np.concatenate([periods.item, readings.item])
        joined = periods_from_events(records, logged, dated=dated, repairable=options.repairable)
        periods = PeriodRows.joined([periods, joined])
    if dated and options.in_service_from is not None:
        periods = PeriodRows.joined([periods, _in_service(periods, readings, records, options)])
    sizes[list(records.batch_sizes)] = list(records.batch_sizes.values())
    periods = _without_needless_service_dates(_sized(periods, sizes), readings, records)
    periods = without_overlaps(periods, records, options)
    empty = (periods.end == periods.start) & ~(periods.amount > 0)
    template = N_("Periods that end as they start, and earn nothing: %(count)d (first: %(place)s).")
    records.warn(periods.origin[empty], "empty_periods", template)
    periods = periods.take(~empty)
    readings = readings.take(~(readings.incidental & np.isin(readings.item, periods.item)))
    readings = settled_readings(_sized(readings, sizes), records, options)
    return periods, readings


def _start_unstarted(records: Records, options: Options, dated: bool) -> None:
    """Where a log of events opens with a stop or a failure, the item was already in service."""
    if dated and options.in_service_from is not None:
        events = EventRows.joined(records.events)
        events = events.take(np.lexsort((-events.event, events.at, events.item)))
        first = events.take(np.diff(events.item, prepend=-1) != 0)
        first = first.take((first.event != Event.START) & (first.at > options.in_service_from))
        at, ones = np.full(len(first), options.in_service_from), np.ones(len(first), np.int64)
        records.events.append(replace(first, at=at, event=ones * Event.START, count=ones))


def _in_service(
    periods: PeriodRows, readings: ReadingRows, records: Records, options: Options
) -> PeriodRows:
    """An open period for each item that has no log of time."""
    timed = np.concatenate([periods.item, readings.item[~readings.incidental]])
    item = np.setdiff1d(np.arange(len(records.items)), timed)
    marks = (ItemStatus.SPARE, ItemStatus.RETIRED)
    idle = np.isin(item, [n for n, each in records.item_details().items() if each.status in marks])
    origin = np.array(records.first_rows, np.int64)[item]
    records.warn_of_idle_items(origin[idle])
    item, origin = item[~idle], origin[~idle]
    if len(item) and seconds_per(options.unit) is None:
        message = _(
            "a date of entry into service does not say how many %(unit)s were run. Add meter "
            "readings or amounts."
        )
        records.findings.fault(records.place(origin[0]), message % {"unit": options.unit})
    template = N_(
        "Items taken to have run from the stated date: %(count)d. Only items that the files name "
        "are counted: add a list of those that never failed."
    )
    records.warn(origin, "in_service_from", template)
    start, end = np.full(len(item), options.in_service_from), np.full(len(item), np.nan)
    running = PeriodRows.elapsed(item, origin, start, end, np.full(len(item), UNSTATED))
    return replace(running, in_service=running.relevant)


def _sized(rows: Counted, sizes: Integers) -> Counted:
    quantity = np.where(rows.quantity == UNSTATED, sizes[rows.item], rows.quantity)
    return replace(rows, quantity=quantity)


def _without_needless_service_dates(
    periods: PeriodRows, readings: ReadingRows, records: Records
) -> PeriodRows:
    """A list of installation dates does not add time to an item that has a log of its own."""
    if not periods.in_service.any():
        return periods
    last = np.full(len(records.items), -np.inf)
    np.maximum.at(last, periods.item[~periods.in_service], periods.until[~periods.in_service])
    np.maximum.at(last, readings.item[~readings.incidental], readings.at[~readings.incidental])
    needless = periods.in_service & (last[periods.item] > periods.start)
    template = N_(
        "Dates of entry into service left out, as the item's time is logged: "
        "%(count)d (first: %(place)s)."
    )
    records.warn(periods.origin[needless], "service_dates_unused", template)
    return periods.take(~needless)


def _on_calendar(rows: LogRows, start: float, unit: str, records: Records) -> LogRows:
    seconds = seconds_per(unit)
    periods, readings, failures = rows.periods, rows.readings, rows.failures
    longest = max(times.max(initial=0) for times in (periods.end, readings.at, failures.at))
    if seconds is None or start + longest * seconds > LATEST:
        message = _("running times in %(unit)s cannot be placed on the calendar. Give dates.")
        records.findings.fault(Place(records.dated[False]), message % {"unit": unit})
        return rows
    return LogRows(
        replace(periods, start=start + periods.start * seconds, end=start + periods.end * seconds),
        replace(readings, at=start + readings.at * seconds),
        replace(
            failures,
            at=start + failures.at * seconds,
            span_start=start + failures.span_start * seconds,
            span_end=start + failures.span_end * seconds,
        ).with_stops(lambda stop: stop.converted(lambda at: start + at * seconds)),
    )
