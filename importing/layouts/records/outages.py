"""Outages, cut out of the time in service."""

from dataclasses import replace
from typing import Literal

import numpy as np

from analysis.log import Floats, Integers
from importing.findings import Setting
from importing.layouts.records.overlaps import sort_keys, union
from importing.layouts.records.rows import OutageRows, PeriodRows, ReadingRows, Records
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def less_outages(periods: PeriodRows, readings: ReadingRows, records: Records) -> PeriodRows:
    """Cut the outages, which may overlap, out of the periods that earn elapsed time."""
    outages = OutageRows.joined(records.outages)
    if not len(outages):
        return periods
    untimed = ~np.isin(outages.item, periods.item)
    unknown = outages.take(untimed & ~outages.incidental)
    message = _("item %(item)s has an outage, but no date from which it is in service.")
    records.fault(unknown, unknown.origin, message, Setting.IN_SERVICE_FROM)
    template = N_(
        "Downtime that was not taken off, as these files hold no period of the item: "
        "%(count)d (first: %(place)s)."
    )
    unmetered = untimed & outages.incidental & ~np.isin(outages.item, readings.item)
    records.warn(outages.origin[unmetered], "downtime_unused", template)
    # A stated amount, like a meter, leaves the downtime out by itself.
    outages = outages.take(np.isin(outages.item, periods.item[np.isnan(periods.amount)]))
    outages = _with_evident_ends(outages, periods, records)
    if not len(outages):
        return periods
    records.warn(
        outages.origin,
        "outages",
        N_("Outages taken out of the time in service: %(count)d (first: %(place)s)."),
    )
    records.warn(
        outages.origin[np.isnan(outages.end)],
        "open_outages",
        N_("Outages with no end, so the item is still down: %(count)d (first: %(place)s)."),
    )
    cut = np.isin(periods.item, outages.item) & np.isnan(periods.amount)
    return PeriodRows.joined([periods.take(~cut), _between(periods.take(cut), outages)])


def _with_evident_ends(outages: OutageRows, periods: PeriodRows, records: Records) -> OutageRows:
    """A ticket left open does not keep an item down that has since started or failed again."""
    unrestored = outages.incidental & np.isnan(outages.end)
    if not unrestored.any():
        return outages
    started = _next_instant(periods.item, periods.start, outages, "left")
    failed = _next_instant(outages.item, outages.start, outages, "right")
    unknown = unrestored & (failed < np.nan_to_num(started, nan=np.inf))
    template = N_(
        "Failures with no time of restoration, whose downtime is unknown and was not taken off: "
        "%(count)d (first: %(place)s)."
    )
    records.warn(outages.origin[unknown], "unrestored", template)
    return replace(outages, end=np.where(unrestored, started, outages.end)).take(~unknown)


def _next_instant(
    item: Integers, at: Floats, outages: OutageRows, side: Literal["left", "right"]
) -> Floats:
    """Of these instants, each outage's item's first from its start; NaN if it has none."""
    keys = np.append(np.sort(sort_keys(item, at)), np.inf)
    following = keys[np.searchsorted(keys, sort_keys(outages.item, outages.start), side)]
    return np.where(following.real == outages.item, following.imag, np.nan)


def _between(periods: PeriodRows, outages: OutageRows) -> PeriodRows:
    until = np.where(np.isnan(outages.end), np.inf, outages.end)
    first, up = union(outages.item, outages.start, until)
    item, down = outages.item[first], outages.start[first]
    lowest = np.searchsorted(sort_keys(item, up), sort_keys(periods.item, periods.start), "right")
    after = np.searchsorted(sort_keys(item, down), sort_keys(periods.item, periods.until))
    pieces = np.maximum(after - lowest, 0) + 1
    row = np.repeat(np.arange(len(periods)), pieces)
    number = np.arange(len(row)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
    following = lowest[row] + number
    start = np.where(number == 0, periods.start[row], up[following - 1])
    last = number == pieces[row] - 1
    end = np.where(last, periods.end[row], np.append(down, np.nan)[following])
    return replace(periods.take(row), start=start, end=end).take(
        np.isfinite(start) & ~(end <= start)
    )
