"""A failure owns its stop: the failed unit earns nothing until it is back. These rules are ours.

An item's periods say when its place runs. Stops and spares are laid over them, so the order in
which all this is logged does not matter. A stated amount, like a meter, leaves the downtime out by
itself.
"""

from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from analysis.attrition import batch_sizes
from analysis.batches import batch_units
from analysis.log import NO_SPARE, Flags, Floats, Integers, Log, Periods
from analysis.ordering import EventCounter, EventIndex
from analysis.spans import meter_spans, period_spans
from analysis.swaps import Swap, Tenure, tenures_of


class _Stops(NamedTuple):
    item: Integers
    start: Floats
    end: Floats  # infinity while the unit is not back


def periods_as_run(log: Log) -> Periods:
    """The periods less the stops, and those that spares took over. Of a batch, one unit stops."""
    if not log.failures.stops.stopped.any():
        return log.periods
    stops, tenures = _stops_and_tenures(log)
    own = _with_batch_units(log, stops)
    if not log.repairable:  # `analysis.attrition` takes the failed units out.
        stops = _Stops._make(column[:0] for column in stops)
    own = _less(own, *stops)
    return _joined(own, _taken_over(log, tenures, own, *stops)) if tenures else own


def units_in_service(log: Log) -> Integers:
    """For each period, the units that its stops and its failures for good are to come off."""
    return _with_batch_units(log, _stops_and_tenures(log)[0]).quantity


def batches_in_doubt(log: Log, as_of: float) -> Integers:
    """Those with a period that may, or may not, leave out their stopped units."""
    if not len(_of_batches(log)):
        return np.zeros(0, np.int64)
    periods, in_doubt = log.periods, batch_units(log, *_stops_and_tenures(log)[0]).in_doubt
    return np.unique(periods.item[in_doubt & np.isnan(periods.amount) & (periods.start < as_of)])


def stops_within_stated_use(log: Log, as_of: float) -> Integers:
    """Rows of a batch's stops that an amount or a meter runs through, with no fewer units."""
    if not (log.repairable and len(rows := _of_batches(log))):
        return np.zeros(0, np.int64)
    failures, stopped = log.failures, np.flatnonzero(log.failures.stops.stopped)
    stops = _stops_and_tenures(log)[0]
    stated = _take(log.periods, ~np.isnan(log.periods.amount))
    spans = period_spans(replace(log, periods=stated), as_of).followed_by(meter_spans(log.readings))
    spans = spans.take(np.isin(spans.item, failures.item[rows]) & (spans.amount > 0)).until(as_of)
    spans, found, sizes = spans.take(spans.item.argsort()), [], batch_sizes(log)
    for row, end in zip(rows.tolist(), stops.end[stopped.searchsorted(rows)], strict=True):
        item, at = failures.item[row], failures.at[row]
        own = spans.take(slice(*spans.item.searchsorted([item, item + 1])))
        units = own.units[(own.start < at) & (own.end >= at)].min(initial=sizes[item])
        if (own.units[np.minimum(own.end, end) > np.maximum(own.start, at)] >= units).any():
            found.append(row)
    return np.array(found, np.int64)


def ended_by_periods(log: Log) -> Integers:
    """Rows of the failures with neither an end nor a spare, whose next period ends the stop."""
    stops = log.failures.stops
    rows = np.flatnonzero(stops.stopped & np.isnan(stops.back) & (stops.spare == NO_SPARE))
    return rows[np.isfinite(_ends(log, rows)) & log.repairable]


def failures_while_down(log: Log) -> Integers:
    """Rows of the failures that fell within an earlier stop of the same single unit."""
    failures, rows = log.failures, _of_single_units(log)
    item, start, end = failures.item[rows], failures.at[rows], _ends(log, rows)
    lasts = end > start
    item, start, end = item[lasts], start[lasts], end[lasts]
    begun = EventCounter(item, start).before(failures.item, failures.at)
    return np.flatnonzero(begun > EventCounter(item, end).until(failures.item, failures.at))


def down_through_later_periods(log: Log) -> Integers:
    """Rows of the failures with neither an end nor a spare, though later periods are logged."""
    failures, periods, rows = log.failures, log.periods, _of_single_units(log)
    rows = rows[np.isinf(_ends(log, rows)) & (failures.stops.spare[rows] == NO_SPARE)]
    if not len(rows):
        return rows
    last_start = np.full(len(log.items), -np.inf)
    np.maximum.at(
        last_start, periods.item, np.where(np.isnan(periods.amount), periods.start, -np.inf)
    )
    return rows[last_start[failures.item[rows]] > failures.at[rows]]


def tenures(log: Log) -> list[Tenure]:
    return _stops_and_tenures(log)[1]


def _with_batch_units(log: Log, stops: _Stops) -> Periods:
    periods = log.periods
    if not len(_of_batches(log)):
        return periods
    units = batch_units(log, *stops)
    # Attrition takes a unit only out of the period in which it failed.
    quantity = units.in_service if log.repairable else (units.in_service - units.stopped).clip(0)
    return replace(periods, quantity=np.where(np.isnan(periods.amount), quantity, periods.quantity))


def _of_batches(log: Log) -> Integers:
    rows = np.flatnonzero(log.failures.stops.stopped)
    return rows[batch_sizes(log)[log.failures.item[rows]] > 1]


def _of_single_units(log: Log) -> Integers:
    rows = np.flatnonzero(log.failures.stops.stopped & log.repairable)
    return rows[batch_sizes(log)[log.failures.item[rows]] == 1]


def _ends(log: Log, rows: Integers) -> Floats:
    """Infinity while the unit is not back. Once its periods have shown it out, the next tells."""
    failures, end = log.failures, log.failures.stops.back[rows]
    unstated = np.flatnonzero(np.isnan(end))
    if not len(unstated):
        return end
    rows = rows[unstated]
    item, at, spare = failures.item[rows], failures.at[rows], failures.stops.spare[rows]
    periods = _take(log.periods, np.isin(log.periods.item, np.concatenate([item, spare])))
    periods = _take(periods, periods.until > periods.start)
    begun, ended = (
        EventCounter(periods.item, periods.start),
        EventCounter(periods.item, periods.until),
    )
    stop_there = (ended.until(item, at) > ended.before(item, at)) & (begun.next(item, at) > at)
    out_at = np.where(stop_there, at, np.inf)
    for index in np.flatnonzero(~stop_there & np.isin(spare, periods.item)).tolist():
        starts = periods.start[(periods.item == spare[index]) & (periods.start >= at[index])]
        own = np.full(len(starts), item[index])
        in_gaps = starts[begun.until(own, starts) == ended.until(own, starts)]
        out_at[index] = in_gaps.min(initial=np.inf)
    is_out = np.isfinite(out_at)
    end[unstated] = np.inf
    end[unstated[is_out]] = begun.next(item[is_out], out_at[is_out])
    return end


def _stops_and_tenures(log: Log) -> tuple[_Stops, list[Tenure]]:
    """The spare of a spare leaves with it, and that ends the stop."""
    failures, stops = log.failures, log.failures.stops
    rows = np.flatnonzero(stops.stopped & (log.repairable | (stops.spare != NO_SPARE)))
    end = _ends(log, rows)
    replaced = np.flatnonzero(stops.spare[rows] != NO_SPARE)
    item, at = failures.item[rows[replaced]], failures.at[rows[replaced]]
    start = np.fmax(stops.restored[rows[replaced]], at)
    of_batch = batch_sizes(log)[item] > 1
    columns = (replaced, item, at, stops.spare[rows[replaced]], start, end[replaced], of_batch)
    tenures = tenures_of(map(Swap, *(column.tolist() for column in columns)))
    for tenure in tenures:
        end[tenure.failure] = tenure.end
    return _Stops(failures.item[rows], failures.at[rows], end), tenures


def _taken_over(
    log: Log, tenures: list[Tenure], own: Periods, item: Integers, start: Floats, end: Floats
) -> Periods:
    """Each place's periods during a tenure, less the spare's stops and the time logged for it."""
    metered_from = np.full(len(log.items), np.inf)
    np.minimum.at(metered_from, log.readings.item, log.readings.at)
    units = np.array([each.unit for each in tenures], np.int64)
    holders = [holder for each in tenures for holder in (each.place, *each.follows)]
    timed = np.isin(log.periods.item, holders) & np.isnan(log.periods.amount)
    places, logged = _take(log.periods, timed), _take(own, np.isin(own.item, units))
    of_spares = np.isin(item, units)
    item, start, end = item[of_spares], start[of_spares], end[of_spares]
    parts, breaks = [Periods()], [np.empty((3, 0))]
    for number, tenure in enumerate(tenures):
        some = _periods_of_place(places, tenure)
        until = np.minimum(some.until, min(tenure.end, metered_from[tenure.unit]))
        some = replace(
            some,
            item=np.full(len(until), number),
            start=np.maximum(some.start, tenure.start),
            end=np.where(np.isinf(until), np.nan, until),
            quantity=np.ones(len(until), np.int64),
        )
        parts.append(_take(some, until > some.start))
        stopped, ran = (item == tenure.unit) & (start >= tenure.start), logged.item == tenure.unit
        # No unit runs in two places at once, whatever the log says.
        later = (tenures[other] for other in np.flatnonzero(units == tenure.unit) if other > number)
        elsewhere = np.array([span for each in later for span in each.held()]).reshape(-1, 2).T
        spans = np.hstack(
            [[start[stopped], end[stopped]], [logged.start[ran], logged.until[ran]], elsewhere]
        )
        breaks.append(np.vstack([np.full(spans.shape[1], number), spans]))
    numbers, starts, ends = np.hstack(breaks)
    run = _less(_joined(*parts), numbers.astype(np.int64), starts, ends)
    return replace(run, item=units[run.item])


def _periods_of_place(periods: Periods, tenure: Tenure) -> Periods:
    """A log by serial number lists the place under the spare that held it at the time."""
    found = _take(periods, periods.item == tenure.place)
    for unit in tenure.follows:
        listed = _take(periods, (periods.item == unit) & ~np.isnan(periods.end))
        same = np.full(len(found.item), unit)
        found = _joined(found, _less(listed, same, found.start, found.until))
    return found


def _less(periods: Periods, item: Integers, start: Floats, end: Floats) -> Periods:
    """Take one unit out of the periods that earn elapsed time, for each of these spans."""
    starts, ends = EventCounter(item, start), EventCounter(item, end)
    touched = np.isnan(periods.amount) & np.isin(periods.item, item)
    some = _take(periods, touched)
    touched[touched] = starts.before(some.item, some.until) > ends.until(some.item, some.start)
    some = _take(periods, touched & (periods.until > periods.start))
    pieces = _split(some, np.tile(item, 2), np.concatenate([start, end]))
    out = starts.until(pieces.item, pieces.start) - ends.until(pieces.item, pieces.start)
    quantity = pieces.quantity - out
    return _joined(
        _take(periods, ~touched), _take(replace(pieces, quantity=quantity), quantity > 0)
    )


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


def _joined(*parts: Periods) -> Periods:
    return Periods(*map(np.concatenate, zip(*map(_columns, parts), strict=True)))
