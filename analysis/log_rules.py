"""The rules of the log. The command line, imports, the API and the forms all apply these.

`conflicts.CONTRADICTIONS` leave no T* to compute. A log that breaks `AGAINST_THE_CLOCK` is refused
when it is entered; if it is stored already, it is judged with a reservation.
"""

from collections.abc import Iterator

import numpy as np

from analysis import clock
from analysis.breach import Bounds, Breach, Rule, Table
from analysis.conflicts import CONTRADICTIONS
from analysis.log import Flags, Floats, Integers, Log, Readings
from analysis.spans import amount_per_instant, consecutive_readings
from plans.text import gettext as _

_DATED_FIELDS = (
    (Table.PERIODS, "start"),
    (Table.PERIODS, "end"),
    (Table.READINGS, "at"),
    (Table.FAILURES, "at"),
)


def zones_of(log: Log, bounds: Bounds) -> tuple[str, ...]:
    return (log.time_zone, *bounds.other_zones)


def nothing_in_the_future(log: Log, bounds: Bounds) -> Iterator[Breach]:
    for table, field in _DATED_FIELDS if log.dated else ():
        rows = np.flatnonzero(getattr(getattr(log, table), field) > bounds.now)
        if field == "end":
            rows = rows[log.periods.start[rows] <= bounds.now]
            message = _(
                "The period of %(item)s ends on %(end)s, which lies in the future: it is now "
                "%(now)s in %(zone)s. Correct the date, or leave it empty if the item still runs."
            )
        else:
            message = _(
                "%(at)s lies in the future: it is now %(now)s in %(zone)s. Correct the date."
            )
        yield Breach("future", message, table, rows, field)
    stops = log.failures.stops
    rows = np.flatnonzero((np.fmax(stops.restored, stops.swapped_back) > bounds.now) & log.dated)
    message = _(
        "The failure of %(item)s at %(at)s is given as restored in the future: it is now %(now)s "
        "in %(zone)s. Correct that date, or leave it empty while the item is down."
    )
    yield Breach("future", message, Table.FAILURES, rows, "restored_at")


def amounts_within_periods(log: Log, bounds: Bounds) -> Iterator[Breach]:
    rows = clock.overstated_periods(log, bounds.now, zones_of(log, bounds))
    running = np.isnan(log.periods.end[rows])
    message = _(
        "The period of %(item)s from %(at)s lasts only %(length)s, so it cannot earn %(amount)s. "
        "Correct the amount or the dates. For a batch, give the amount of one unit."
    )
    yield Breach("amount_exceeds_period", message, Table.PERIODS, rows[~running], "amount")
    message = _(
        "The period of %(item)s from %(at)s cannot have earned %(amount)s by now. Correct the "
        "amount or the start."
    )
    yield Breach("amount_exceeds_period", message, Table.PERIODS, rows[running], "amount")


def one_value_at_an_instant(log: Log, bounds: Bounds) -> Iterator[Breach]:
    earlier, later = _rises_in_no_time(log)
    timed = ~clock.dated_to_the_day(log.readings.at[later], zones_of(log, bounds))
    message = _(
        "The meter of %(item)s cannot show two values at %(at)s: %(other_value)s and %(value)s. "
        "Correct one of the two readings."
    )
    yield _of_readings("two_values", message, earlier[timed], later[timed])


def meters_within_the_clock(log: Log, bounds: Bounds) -> Iterator[Breach]:
    message = _(
        "The meter of %(item)s would go from %(other_value)s (%(other_at)s) to %(value)s (%(at)s). "
        "That is more than the time between the two readings. Correct a reading or its date, or "
        "mark it as a new meter if the meter was replaced."
    )
    pairs = clock.outrunning_readings(log, zones_of(log, bounds))
    yield _of_readings("meter_outruns_clock", message, *pairs)


def nothing_before_the_test(log: Log, bounds: Bounds) -> Iterator[Breach]:
    message = _("%(at)s lies before %(begins)s, when the test began. Check the date.")
    for table, field in _DATED_FIELDS:
        if field != "end":
            rows = np.flatnonzero(table.instants(log) < bounds.begins)
            yield Breach("before_the_test", message, table, rows, field)


def units_within_batches(log: Log, bounds: Bounds) -> Iterator[Breach]:
    for table, records in ((Table.PERIODS, log.periods), (Table.READINGS, log.readings)):
        rows = np.flatnonzero(records.quantity > log.batch_sizes[records.item])
        message = _(
            "The number of units in %(item)s is %(units)s, so no more can run. If the batch has "
            "grown, correct the item first."
        )
        yield Breach("too_many_units", message, table, rows, "quantity")
        message = _("At least one unit of %(item)s must be running.")
        yield Breach("no_units", message, table, np.flatnonzero(records.quantity < 1), "quantity")


def entries_that_can_be_continued(log: Log, bounds: Bounds) -> Iterator[Breach]:
    """A campaign's log grows, so nothing in it may rest on the day of reading or on row order."""
    periods = log.periods
    stated = ~np.isnan(periods.amount)
    rows = np.flatnonzero(stated & ~(periods.end > periods.start))
    message = _("A period with an amount needs an end after its start.")
    yield Breach("amount_without_end", message, Table.PERIODS, rows, "end")
    if amount_per_instant(log) is None:
        rows = np.flatnonzero(~stated & np.isnan(periods.end))
        message = _("The campaign counts in %(unit)s, so a period needs its end and its amount.")
        yield Breach("no_amount", message, Table.PERIODS, rows, "amount")
    earlier, later = _rises_in_no_time(log)
    by_day = clock.dated_to_the_day(log.readings.at[later], zones_of(log, bounds))
    message = _(
        "The meter of %(item)s would show two values at %(at)s: %(other_value)s and %(value)s. "
        "Give each its time of day, or correct the reading that is logged."
    )
    yield _of_readings("two_values_in_a_day", message, earlier[by_day], later[by_day])


AGAINST_THE_CLOCK: tuple[Rule, ...] = (
    amounts_within_periods,
    one_value_at_an_instant,
    meters_within_the_clock,
)
CAMPAIGN_RULES: tuple[Rule, ...] = (
    nothing_in_the_future,
    nothing_before_the_test,
    units_within_batches,
    *CONTRADICTIONS,
    entries_that_can_be_continued,
    *AGAINST_THE_CLOCK,
)


def between_logged_readings(logged: Readings, items: int, item: Integers, at: Floats) -> Flags:
    """Which new readings would move time that is logged. A supplier's then wait for approval."""
    first = np.full(items, np.inf)
    last = -first
    np.minimum.at(first, logged.item, logged.at)
    np.maximum.at(last, logged.item, logged.at)
    return (first[item] <= at) & (at < last[item])


def _rises_in_no_time(log: Log) -> tuple[Integers, Integers]:
    readings = log.readings
    earlier, later = consecutive_readings(readings)
    at_once = (readings.at[later] == readings.at[earlier]) & log.dated
    at_once &= readings.value[later] > readings.value[earlier]
    return earlier[at_once], later[at_once]


def _of_readings(code: str, message: str, earlier: Integers, later: Integers) -> Breach:
    return Breach(code, message, Table.READINGS, later, "value", Table.READINGS, earlier)
