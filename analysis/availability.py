"""Measured availability: relevant time, over that time plus the downtime of relevant failures."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.special import fdtri

from analysis.attrition import batch_sizes
from analysis.history import History
from analysis.idle import IdleTime, idle_time
from analysis.log import NO_SPARE, Flags, Floats, Integers
from analysis.ordering import EventIndex
from plans.units import seconds_per


class Outages(NamedTuple):
    """Each is one unit's, from a failure until service was restored, in order of their start."""

    row: Integers  # in Log.failures
    start: Floats
    end: Floats  # the as-of instant, if it is still down
    unrecorded: Floats  # the instants of the failures whose downtime the log does not tell


@dataclass(frozen=True)
class Availability:
    """Times are real ones, whatever the acceleration, in the log's unit."""

    up_time: float
    down_time: float
    outages: int
    unrecorded: int  # relevant failures whose downtime is not known, and counts as none
    confidence: float  # two-sided
    lower: float | None  # None without an outage, like `upper` and the three down times
    upper: float | None
    mean_down_time: float | None
    median_down_time: float | None
    longest_down_time: float | None
    idle: IdleTime = field(default=IdleTime(), kw_only=True)  # It is neither up nor down.

    @property
    def value(self) -> float | None:
        total = self.up_time + self.down_time
        return self.up_time / total if total else None

    def to_json(self) -> dict[str, Any]:
        return {
            "value": self.value,
            "lower": self.lower,
            "upper": self.upper,
            "confidence": self.confidence,
            "up_time": self.up_time,
            "down_time": self.down_time,
            "outages": self.outages,
            "failures_without_down_time": self.unrecorded,
            "mean_down_time": self.mean_down_time,
            "median_down_time": self.median_down_time,
            "longest_down_time": self.longest_down_time,
        }


def availability_from(
    up_time: float, down_times: Floats, confidence: float, unrecorded: int = 0
) -> Availability:
    """Measure availability, with limits that assume exponential up and down times.

    Parameters
    ----------
    up_time : float
    down_times : ndarray
        The length of each outage, in the same unit.
    confidence : float
        The two-sided level of the limits.
    unrecorded : int, default 0
        How many failures have no known downtime. It is only passed on.

    Returns
    -------
    Availability
        With n outages and ρ = down/up, the limits are 1/(1 + ρ·F) and 1/(1 + ρ/F), where F is the
        upper point of the F distribution on 2n and 2n degrees of freedom.

    Examples
    --------
    >>> found = availability_from(564, np.array([168.0, 12.0]), 0.8)
    >>> round(found.value, 4), round(found.lower, 4), round(found.upper, 4)
    (0.7581, 0.4327, 0.9279)
    """
    count, down = len(down_times), float(down_times.sum())
    if not (count and up_time + down):
        return Availability(up_time, down, count, unrecorded, confidence, *[None] * 5)
    point = float(fdtri(2 * count, 2 * count, (1 + confidence) / 2))
    lower, upper = up_time / (up_time + down * point), up_time / (up_time + down / point)
    lengths = down / count, float(np.median(down_times)), float(down_times.max())
    return Availability(up_time, down, count, unrecorded, confidence, lower, upper, *lengths)


def has_availability(history: History) -> bool:
    """It takes dates, and a unit of time."""
    return history.log.dated and seconds_per(history.log.unit) is not None


def availability_between(
    history: History,
    outages: Outages,
    confidence: float,
    start: float,
    end: float,
    *,
    with_idle: bool = True,
) -> Availability:
    """Over a span, which may be endless. An outage across its edge counts by its part within."""
    log, spans = history.log, history.spans
    if len(spans) and (spans.start.min() < start or spans.end.max() > end):
        spans = spans.between(np.nextafter(start, -np.inf), end)
    up_time = float((spans.amount * spans.units).sum()) / log.acceleration
    within = outages_between(outages, start, end)
    lengths = (within.end - within.start) / (seconds_per(log.unit) or 1.0)
    measured = availability_from(up_time, lengths, confidence, len(within.unrecorded))
    if not with_idle:
        return measured
    idle = idle_time(history, restorations(history, history.rows), start, end)
    return replace(measured, idle=idle)


def outages_between(outages: Outages, start: float, end: float) -> Outages:
    within = (outages.start < end) & ((outages.end > start) | (outages.start >= start))
    first, last = (np.clip(edge[within], start, end) for edge in (outages.start, outages.end))
    unrecorded = outages.unrecorded[(outages.unrecorded >= start) & (outages.unrecorded < end)]
    return Outages(outages.row[within], first, last, unrecorded)


def outages_of(history: History, counted: Flags) -> Outages:
    """The outages of these of `history.rows`. Those of one unit that overlap are one outage."""
    log, rows, start = history.log, history.rows[counted], history.at[counted]
    item = log.failures.item[rows]
    end = np.minimum(restorations(history, rows), history.as_of)
    is_single = (batch_sizes(log)[item] == 1).tolist()
    outages: list[list[Any]] = []
    latest: dict[int, list[Any]] = {}
    unrecorded = []
    # Of several causes in one event, one that tells the downtime comes first.
    for index in np.lexsort((np.isnan(end), start)).tolist():
        earlier = latest.get(item[index])
        is_further_cause = earlier and start[index] == earlier[1] and np.isnan(end[index])
        overlaps = earlier and is_single[index] and start[index] < earlier[2]
        if earlier and (is_further_cause or overlaps):
            earlier[2] = np.fmax(earlier[2], end[index])
        elif np.isnan(end[index]):
            unrecorded.append(start[index])
        else:
            latest[item[index]] = [rows[index], start[index], end[index]]
            outages.append(latest[item[index]])
    row, starts, ends = np.array(outages, np.float64).reshape(-1, 3).T
    return Outages(row.astype(np.int64), starts, ends, np.array(unrecorded, np.float64))


def restorations(history: History, rows: Integers) -> Floats:
    """When service resumed after each failure: infinity if not yet, NaN if the log cannot tell."""
    log, stops = history.log, history.log.failures.stops
    item, at = log.failures.item[rows], log.failures.at[rows]
    stopped, stated = np.zeros(len(rows), np.bool_), np.full(len(rows), np.nan)
    if len(stops.stopped):
        stopped, stated = stops.stopped[rows], stops.restored[rows]
        stated = np.where(np.isnan(stated) & (stops.spare[rows] != NO_SPARE), at, stated)
    if not log.repairable:
        return np.where(np.isnan(stated), np.inf, stated)
    unstated = np.isnan(stated)
    stated[unstated] = _next_use(history, item[unstated], at[unstated], stopped[unstated])
    # A batch's other units run on, so its time tells nothing.
    stated[unstated & stopped & (batch_sizes(log)[item] > 1)] = np.inf
    return stated


def _next_use(history: History, item: Integers, at: Floats, stopped: Flags) -> Floats:
    """When each item next earned time. One that seems to have run straight on tells nothing."""
    if not len(item):
        return at
    failures, spans = EventIndex(item, at), history.spans
    spans = spans.take(np.isin(spans.item, item) & (spans.amount > 0))
    size, owner = len(item) + 1, item[failures.order]
    after = failures.after_instant(spans.item, spans.start)
    has_earlier = after > failures.first(spans.item)
    following = np.full(len(item), np.inf)
    np.minimum.at(following, after[has_earlier] - 1, spans.start[has_earlier])
    for index in np.flatnonzero(np.isinf(following[:-1]) & (np.diff(owner) == 0))[::-1].tolist():
        following[index] = following[index + 1]
    before_end = np.maximum(failures.from_instant(spans.item, spans.end), after)
    covering = np.bincount(after, minlength=size) - np.bincount(before_end, minlength=size)
    runs_on = np.cumsum(covering)[:-1] > 0
    # A meter, or a log of finished months, may simply not have been brought up to date.
    last_end = np.full(len(history.log.items), -np.inf)
    np.maximum.at(last_end, history.log.periods.item, history.log.periods.until)
    unlogged = np.isinf(following) & (failures.at > last_end[owner])
    unknown = (following == failures.at) | ((runs_on | unlogged) & ~stopped[failures.order])
    found = np.empty(len(item))
    found[failures.order] = np.where(unknown, np.nan, following)
    return found
