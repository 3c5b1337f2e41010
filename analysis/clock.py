"""Time that is claimed beyond what the clock allows, in a period's amount or on an hour meter."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.instants import EARLIEST, LATEST, to_datetime
from analysis.log import Flags, Floats, Integers, Log, Readings
from analysis.ordering import by_item_then_instant
from plans.units import seconds_per

MINUTE, HOUR, DAY = 60.0, 3600.0, 86_400.0
_USUAL_ROUNDINGS = (HOUR / 10, HOUR / 4, HOUR)
_NOISE = 0.001  # of floating point, in seconds


def dated_to_the_day(at: Floats, zones: Sequence[str]) -> Flags:
    """A date with no time of day is stored as midnight, in one of the zones or in UTC."""
    found = _is_multiple(at, DAY)
    rows = np.flatnonzero(~found & _is_multiple(at, HOUR / 4))
    for zone in zones:
        found[rows] |= _is_multiple(at[rows] + _offsets(at[rows], zone), DAY)
    return found


def overstated_periods(log: Log, now: float, zones: Sequence[str]) -> Integers:
    """Rows of relevant periods that state more time than they lasted, rounding aside."""
    periods, seconds = log.periods, seconds_per(log.unit)
    if not (log.dated and seconds):
        return periods.item[:0]
    rows = np.flatnonzero(periods.amount > 0)
    within = periods.amount[rows] * seconds <= periods.end[rows] - periods.start[rows]
    rows = rows[~within & periods.relevant[rows]]
    start, stated = periods.start[rows], periods.amount[rows] * seconds
    end = np.where(np.isnan(periods.end[rows]), np.maximum(now, start), periods.end[rows])
    length = end - start
    # Rounding must not multiply the time of many short periods.
    allowed = length + np.minimum(_rounding(stated, seconds), length / 2 + _NOISE)
    over = np.flatnonzero((stated > allowed) & (length >= 0))
    shift = _clock_change(start[over], end[over], zones)
    return rows[over[stated[over] > allowed[over] + shift]]


def outrunning_readings(log: Log, zones: Sequence[str]) -> tuple[Integers, Integers]:
    """(earlier, later) rows: two readings between which an hour meter gained more than the clock.

    Any two are compared, across resets too, so the allowance for rounding and for a date with no
    time of day is given only once. After a breach the comparison starts afresh, so that one wrong
    reading does not condemn all that follow.
    """
    readings, seconds = log.readings, seconds_per(log.unit)
    if not (log.dated and seconds and len(readings.at)):
        return readings.item[:0], readings.item[:0]
    order, step = _gains_on_clock(readings, seconds)
    lead, item = _lead(step), readings.item[order]
    ahead = lead > MINUTE - 1
    if not ahead.any():
        return order[:0], order[:0]
    at = readings.at[order]
    by_day = _readings_by_day(at, step, zones)
    allowed = np.where(_may_outrun(step, by_day), DAY * by_day, np.inf)
    # Only the items that come near their allowance need the slow, exact pass.
    near = np.flatnonzero(ahead & (lead > allowed))
    least = allowed[near] + _rounding(readings.value[order[near]] * seconds, seconds)
    close = np.isin(item, item[near[lead[near] > least - 1]])
    allowed = allowed[close] + _rounding(readings.value[order[close]] * seconds, seconds)
    pairs = _pairs_beyond(at[close], step[close], allowed, zones)
    earlier, later = order[close][np.array(list(pairs), np.int64).reshape(-1, 2).T]
    return earlier, later


def depends_on_earlier_readings(log: Log, zones: Sequence[str]) -> bool:
    """Whether the last of one item's latest readings can be judged only with all before it."""
    if not (seconds := seconds_per(log.unit)):
        return False
    order, step = _gains_on_clock(log.readings, seconds)
    return bool(_may_outrun(step, _readings_by_day(log.readings.at[order], step, zones))[-1])


def _gains_on_clock(readings: Readings, seconds: float) -> tuple[Integers, Floats]:
    """The rows in order, and the seconds that each gained. An item's first has minus infinity."""
    order = by_item_then_instant(readings.item, readings.at, stable=True)
    item, at, value = readings.item[order], readings.at[order], readings.value[order]
    step = np.diff(value, prepend=0.0) * seconds * ~readings.reset[order] - np.diff(at, prepend=0.0)
    step[np.diff(item, prepend=-1) != 0] = -np.inf
    return order, step


def _readings_by_day(at: Floats, step: Floats, zones: Sequence[str]) -> Flags:
    """Midnight is a time like any other if it comes within a day of a reading that has a time."""
    midnight = dated_to_the_day(at, zones)
    after_timed = ~np.roll(midnight, 1) & (at - np.roll(at, 1) < DAY) & (step > -np.inf)
    return midnight & ~after_timed


def _may_outrun(step: Floats, by_day: Flags) -> Flags:
    """Only a reading that gains on the clock, or that has less allowance than the one before."""
    return (step > _NOISE) | (np.roll(by_day, 1) & ~by_day & (step > -np.inf))


def _lead(step: Floats) -> Floats:
    """The most that each reading has gained on any earlier one, up to its item's first breach."""
    beyond_any_allowance = 3 * DAY
    total = np.cumsum(step.clip(-beyond_any_allowance, beyond_any_allowance))
    return total - np.minimum.accumulate(total)


def _pairs_beyond(
    at: Floats, step: Floats, allowed: Floats, zones: Sequence[str]
) -> Iterator[tuple[int, int]]:
    lead, since = 0.0, 0
    for row, (gain, most) in enumerate(zip(step.tolist(), allowed.tolist(), strict=True)):
        lead += gain
        is_breach = lead > most + HOUR or (
            lead > most and lead > most + _clock_change(at[[since]], at[[row]], zones)[0]
        )
        if is_breach:
            yield since, row
        if is_breach or lead <= 0:
            lead, since = 0.0, row


def _rounding(stated: Floats, unit_seconds: float) -> Floats:
    """Just under the step to which each time seems to be rounded, and at least a minute."""
    found = np.full(len(stated), MINUTE)
    for step in sorted({*_USUAL_ROUNDINGS, min(max(unit_seconds, MINUTE), DAY)}):
        found[np.abs(stated - np.round(stated / step) * step) < _NOISE] = step
    return found - _NOISE


def _clock_change(start: Floats, end: Floats, zones: Sequence[str]) -> Floats:
    """By how much a span's length by the wall clock can differ from its real one."""
    shifts = [np.abs(_offsets(end, zone) - _offsets(start, zone)) for zone in zones]
    return np.max(shifts, axis=0).clip(max=HOUR)


def _is_multiple(values: Floats, step: float) -> Flags:
    """Several times faster than a remainder."""
    return np.rint(values / step) * step == values


def _offsets(at: Floats, zone: str) -> Floats:
    if zone == "UTC":
        return np.zeros(len(at))
    quarter = np.floor(at.clip(EARLIEST, LATEST) / (HOUR / 4))
    quarters = np.unique(quarter)
    offsets = [to_datetime(each * HOUR / 4, zone).utcoffset() for each in quarters.tolist()]
    return np.array([each.total_seconds() if each else 0.0 for each in offsets])[
        quarters.searchsorted(quarter)
    ]
