"""Records that contradict each other. Each finder returns row numbers, for naming the place."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.breach import Bounds, Breach, Rule, Table, breaches
from analysis.log import Integers, Log, Periods, Readings
from analysis.ordering import EventIndex, by_item_then_instant
from analysis.spans import amount_per_instant, consecutive_readings
from plans.text import InputError
from plans.text import gettext as _

RowPairs = tuple[Integers, Integers]


def overlapping_periods(periods: Periods) -> RowPairs:
    """(earlier, later) rows: each period that starts inside an earlier one of the same item."""
    if _clearly_apart(periods):
        return periods.item[:0], periods.item[:0]
    end = periods.until
    order = by_item_then_instant(periods.item, periods.start)
    lasting = end > periods.start
    if not lasting.all():
        order = order[lasting[order]]
    item, start, end = periods.item[order], periods.start[order], end[order]
    same_item = item[1:] == item[:-1]
    # Ranked by item and then by end, a running maximum finds each item's furthest end so far.
    by_end = by_item_then_instant(item, end)
    rank = np.empty_like(by_end)
    rank[by_end] = np.arange(len(by_end))
    furthest = by_end[np.maximum.accumulate(rank)][:-1]
    clash = same_item & (start[1:] < end[furthest])
    return order[furthest[clash]], order[1:][clash]


def backward_readings(readings: Readings) -> RowPairs:
    """(earlier, later) rows: each reading below the one before it, with no reset between."""
    earlier, later = consecutive_readings(readings)
    backward = readings.value[later] < readings.value[earlier]
    return earlier[backward], later[backward]


def periods_covered_by_readings(periods: Periods, readings: Readings) -> RowPairs:
    """(period, reading) rows: each period during which the item's meter also advanced."""
    if not len(periods.item):
        return periods.item, periods.item
    earlier, later = consecutive_readings(readings)
    advanced = (readings.value[later] > readings.value[earlier]) & (
        readings.at[later] > readings.at[earlier]
    )
    earlier, later = earlier[advanced], later[advanced]
    if not len(later):
        return later, later
    rows = np.flatnonzero(np.isin(periods.item, readings.item) & (periods.until > periods.start))
    stretches = EventIndex(readings.item[later], readings.at[later])
    following = stretches.after_instant(periods.item[rows], periods.start[rows])
    rows, following = rows[following < len(later)], following[following < len(later)]
    stretch = stretches.order[following]
    clash = (readings.item[later[stretch]] == periods.item[rows]) & (
        readings.at[earlier[stretch]] < periods.until[rows]
    )
    return rows[clash], later[stretch[clash]]


def periods_lacking_amount(log: Log) -> Integers:
    """Rows of finished, relevant periods that state no amount in a log of distance or cycles."""
    periods = log.periods
    if amount_per_instant(log) is not None:
        return np.empty(0, np.int64)
    return np.flatnonzero(
        np.isnan(periods.amount) & periods.relevant & (periods.end > periods.start)
    )


def sound_periods(log: Log, bounds: Bounds) -> Iterator[Breach]:
    periods = log.periods
    message = _("The period of %(item)s would end at %(end)s, before its start, %(at)s.")
    rows = np.flatnonzero(periods.end < periods.start)
    yield Breach("ends_before_start", message, Table.PERIODS, rows, "end")
    message = _("The period of %(item)s from %(at)s would have a negative amount or quantity.")
    rows = np.flatnonzero((periods.amount < 0) | (periods.quantity < 0))
    yield Breach("negative", message, Table.PERIODS, rows, "amount")
    message = _(
        "The period of %(item)s from %(at)s states no amount. The test counts in %(unit)s, which "
        "cannot be worked out from dates. Give each period its amount, or log meter readings."
    )
    yield Breach("no_amount", message, Table.PERIODS, periods_lacking_amount(log), "amount")


def periods_apart(log: Log, bounds: Bounds) -> Iterator[Breach]:
    earlier, later = overlapping_periods(log.periods)
    message = _(
        "The period of %(item)s from %(other_at)s to %(other_end)s overlaps the one from %(at)s "
        "to %(end)s, so its time would count twice. Correct one of them."
    )
    overlap = Breach("overlap", message, Table.PERIODS, later, None, Table.PERIODS, earlier)
    running = np.isnan(log.periods.end[earlier])
    yield overlap.take(~running)
    message = _(
        "%(item)s has been running since %(other_at)s, and a period from %(at)s overlaps that, so "
        "its time would count twice. End the earlier period first."
    )
    yield replace(overlap, message=message).take(running)


def meters_going_forwards(log: Log, bounds: Bounds) -> Iterator[Breach]:
    earlier, later = backward_readings(log.readings)
    message = _(
        "The meter of %(item)s would go backwards, from %(other_value)s (%(other_at)s) to "
        "%(value)s (%(at)s). Correct the reading, or mark it as a new meter if the meter was "
        "reset or replaced."
    )
    backwards = Breach(
        "meter_backwards", message, Table.READINGS, later, "value", Table.READINGS, earlier
    )
    at_once = log.readings.at[earlier] == log.readings.at[later]
    yield backwards.take(~at_once)
    message = _(
        "The meter of %(item)s would show two values at %(at)s: %(other_value)s and %(value)s. "
        "Correct the one that is wrong. Only if the meter was replaced then, mark the lower one "
        "as a new meter."
    )
    yield replace(backwards, message=message).take(at_once)


def time_counted_once(log: Log, bounds: Bounds) -> Iterator[Breach]:
    periods, readings = periods_covered_by_readings(log.periods, log.readings)
    message = _(
        "The time of %(item)s would count twice: in the period from %(at)s, and on its meter, "
        "read at %(other_at)s. Keep one of them."
    )
    before = np.zeros(len(log.readings.at), np.int64)
    if len(readings):
        earlier, later = consecutive_readings(log.readings)
        before[later] = earlier
    breach = Breach(
        "counted_twice",
        message,
        Table.PERIODS,
        periods,
        None,
        Table.READINGS,
        readings,
        before[readings],
    )
    relevant = log.periods.relevant[periods]
    yield breach.take(relevant)
    message = _(
        "The period of %(item)s from %(at)s is marked as not counting, but the item's meter would "
        "count that time anyway. To leave burn-in out, mark the reading after it as a new meter."
    )
    yield replace(breach, message=message).take(~relevant)


CONTRADICTIONS: tuple[Rule, ...] = (
    sound_periods,
    periods_apart,
    meters_going_forwards,
    time_counted_once,
)


def check_log(log: Log) -> None:
    """Refuse a log whose time cannot be accumulated, naming the first fault."""
    for breach in breaches(log, CONTRADICTIONS, Bounds()):
        raise InputError(breach.text(log, Bounds()))


def _clearly_apart(periods: Periods) -> bool:
    """A quick proof that nothing overlaps, for the usual case. False only means "look closer".

    The items are laid end to end on one line of integers, with each period rounded outwards.
    Periods are apart if, starts and ends being sorted separately, each end precedes the next start.
    """
    if len(periods.item) < 2:
        return True
    beyond = float(np.fmax(periods.start, periods.end).max()) + 1
    furthest = max(abs(float(periods.start.min())), abs(beyond))
    bits = 62 - int(periods.item.max()).bit_length()
    scale = 2.0 ** (bits - 2 - math.frexp(furthest)[1])  # a power of two, so scaling is exact
    offset = periods.item << bits
    starts = np.floor(periods.start * scale).astype(np.int64) + offset
    end = np.maximum(np.fmin(periods.end, beyond), periods.start)
    ends = np.ceil(end * scale).astype(np.int64) + offset
    starts.sort()
    ends.sort()
    return bool(np.all(ends[:-1] <= starts[1:]))
