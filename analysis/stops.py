"""A failure owns its stop: the failed unit earns nothing until it is back. These rules are ours.

A stop with no end lasts for as long as the item's periods follow on from one another. A period
that starts after a gap, or with another number of units, shows that the unit ran again. A stated
amount, like a meter, leaves the downtime out by itself.
"""

from dataclasses import fields, replace

import numpy as np

from analysis.attrition import batch_sizes
from analysis.log import Flags, Floats, Integers, Log, Periods
from analysis.ordering import EventIndex, by_item_then_instant


def periods_less_stops(log: Log) -> Periods:
    """The periods as the items ran them. Of a batch, each stop takes one unit."""
    periods, failures, sizes = log.periods, log.failures, batch_sizes(log)
    rows = np.flatnonzero(failures.stops.stopped)
    if not (len(rows) and log.repairable):
        return periods
    item, start, back = failures.item[rows], failures.at[rows], failures.stops.back[rows]
    run_end = np.full(len(rows), np.inf)
    matters = np.isnan(back) | (sizes[item] > 1)
    run_end[matters] = end_of_run(periods, item[matters], start[matters])
    end = np.where(np.isnan(back), run_end, back)
    within = np.minimum(end, run_end)
    starts, ends, ends_within = (_Counter(item, each) for each in (start, end, within))

    touched = np.isnan(periods.amount) & np.isin(periods.item, item)
    some = _take(periods, touched)
    touched[touched] = starts.before(some.item, some.until) > ends.until(some.item, some.start)
    edges = np.concatenate([start, within, end])
    pieces = _split(_take(periods, touched), np.tile(item, 3), edges)
    begun = starts.until(pieces.item, pieces.start)
    # A later run of a batch may leave the stopped units out already, so it is only capped.
    quantity = np.minimum(
        pieces.quantity - (begun - ends_within.until(pieces.item, pieces.start)),
        sizes[pieces.item] - (begun - ends.until(pieces.item, pieces.start)),
    )
    running = _take(replace(pieces, quantity=quantity), quantity > 0)
    columns = zip(_columns(_take(periods, ~touched)), _columns(running), strict=True)
    return Periods(*map(np.concatenate, columns))


def end_of_run(periods: Periods, item: Integers, at: Floats) -> Floats:
    """When the item's periods that follow on from that instant end; the instant, if it has none."""
    if not len(item):
        return at
    timed = np.isin(periods.item, item) & np.isnan(periods.amount) & (periods.until > periods.start)
    periods = _take(periods, timed)
    periods = _take(periods, by_item_then_instant(periods.item, periods.start))
    if not len(periods.item):
        return at
    follows = (np.diff(periods.item) == 0) & (np.diff(periods.quantity) == 0)
    follows &= periods.start[1:] == periods.until[:-1]
    last_rows = np.append(np.flatnonzero(~follows), len(follows))
    index = EventIndex(periods.item, periods.start)
    row = index.after_instant(item, at) - 1
    until = periods.until[last_rows[np.searchsorted(last_rows, row)]]
    return np.where(row >= index.first(item), np.maximum(until, at), at)


def failures_while_down(log: Log) -> Integers:
    """Rows of the failures that fell within an earlier stop of the same single unit."""
    failures, rows = log.failures, _of_single_units(log)
    item, start, end = failures.item[rows], failures.at[rows], failures.stops.back[rows]
    is_open = np.isnan(end)
    end[is_open] = end_of_run(log.periods, item[is_open], start[is_open])
    item, start, end = (column[end > start] for column in (item, start, end))
    begun = _Counter(item, start).before(failures.item, failures.at)
    return np.flatnonzero(begun > _Counter(item, end).until(failures.item, failures.at))


def down_through_later_periods(log: Log) -> Integers:
    """Rows of the failures whose stop has no end, though further periods follow on."""
    failures, periods, rows = log.failures, log.periods, _of_single_units(log)
    rows = rows[np.isnan(failures.stops.back[rows])]
    item, at = failures.item[rows], failures.at[rows]
    own = np.isin(periods.item, item)
    starts = _Counter(periods.item[own], periods.start[own])
    return rows[starts.before(item, end_of_run(periods, item, at)) > starts.until(item, at)]


def _of_single_units(log: Log) -> Integers:
    rows = np.flatnonzero(log.failures.stops.stopped & log.repairable)
    return rows[batch_sizes(log)[log.failures.item[rows]] == 1]


class _Counter:
    """Counts each item's instants. Infinity stands for one that never comes."""

    def __init__(self, item: Integers, at: Floats) -> None:
        comes = np.isfinite(at)
        self._index = EventIndex(item[comes], at[comes])

    def before(self, item: Integers, at: Floats) -> Integers:
        return self._index.from_instant(item, at) - self._index.first(item)

    def until(self, item: Integers, at: Floats) -> Integers:
        return self._index.after_instant(item, at) - self._index.first(item)


def _split(periods: Periods, item: Integers, at: Floats) -> Periods:
    """Cut the periods at those of their item's instants that lie within them."""
    edges = EventIndex(item[np.isfinite(at)], at[np.isfinite(at)])
    stop = edges.from_instant(periods.item, periods.until)
    first = np.minimum(edges.after_instant(periods.item, periods.start), stop)
    counts = stop - first + 1
    row = np.repeat(np.arange(len(counts)), counts)
    number = np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts, counts)
    following, instants = first[row] + number, np.append(edges.at, np.nan)
    start = np.where(number == 0, periods.start[row], instants[following - 1])
    end = np.where(following == stop[row], periods.end[row], instants[following])
    return _take(replace(_take(periods, row), start=start, end=end), start != end)


def _columns(periods: Periods) -> list[np.ndarray]:
    return [getattr(periods, column.name) for column in fields(periods)]


def _take(periods: Periods, rows: Integers | Flags) -> Periods:
    return Periods(*(column[rows] for column in _columns(periods)))
