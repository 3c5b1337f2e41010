"""Records that contradict each other. Each finder returns row numbers, for naming the place."""

import math

import numpy as np

from analysis.instants import describe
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


def check_log(log: Log) -> None:
    """Refuse a log whose time cannot be accumulated, naming the first fault."""
    _check_periods(log)
    _check_readings(log)


def _check_periods(log: Log) -> None:
    periods = log.periods
    for rows, message in (
        (
            np.flatnonzero(periods.end < periods.start),
            _("Item %(item)s: the period from %(start)s ends before it starts."),
        ),
        (
            np.flatnonzero((periods.amount < 0) | (periods.quantity < 0)),
            _("Item %(item)s: the period from %(start)s has a negative amount or quantity."),
        ),
        (
            periods_lacking_amount(log),
            _(
                "Item %(item)s: the period from %(start)s states no amount, and %(unit)s cannot "
                "be worked out from dates. Give each period its amount, or log meter readings."
            ),
        ),
    ):
        if len(rows):
            raise InputError(message % (_period_place(log, rows[0]) | {"unit": log.unit}))
    earlier, later = overlapping_periods(periods)
    if len(later):
        raise InputError(
            _(
                "Item %(item)s: the periods from %(other)s and from %(start)s overlap, so its "
                "time would count twice. Correct one of them, or merge them."
            )
            % (_period_place(log, later[0]) | {"other": describe(log, periods.start[earlier[0]])})
        )


def _check_readings(log: Log) -> None:
    readings = log.readings
    earlier, later = backward_readings(readings)
    if len(later):
        raise InputError(
            _(
                "Item %(item)s: the meter goes back from %(before)s to %(after)s at %(at)s. "
                "Correct the reading, or record a reset if the meter was reset or replaced."
            )
            % {
                "item": log.items[readings.item[later[0]]],
                "before": f"{readings.value[earlier[0]]:.10g}",
                "after": f"{readings.value[later[0]]:.10g}",
                "at": describe(log, readings.at[later[0]]),
            }
        )
    period, reading = periods_covered_by_readings(log.periods, readings)
    if len(period):
        raise InputError(
            _(
                "Item %(item)s: the period from %(start)s and the meter reading at %(at)s cover "
                "the same time, which would count twice. Keep one of them."
            )
            % (_period_place(log, period[0]) | {"at": describe(log, readings.at[reading[0]])})
        )


def _period_place(log: Log, row: int) -> dict[str, str]:
    return {
        "item": log.items[log.periods.item[row]],
        "start": describe(log, log.periods.start[row]),
    }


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
