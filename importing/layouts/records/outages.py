"""Outages, cut out of the time in service."""

from dataclasses import replace

import numpy as np

from importing.findings import Setting
from importing.layouts.records.overlaps import sort_keys, union
from importing.layouts.records.rows import OutageRows, PeriodRows, Records
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def less_outages(periods: PeriodRows, records: Records) -> PeriodRows:
    """Cut the outages, which may overlap, out of the periods that earn elapsed time."""
    outages = OutageRows.joined(records.outages)
    if not len(outages):
        return periods
    unknown = outages.take(~np.isin(outages.item, periods.item))
    message = _("item %(item)s has an outage, but no date from which it is in service.")
    records.fault(unknown, unknown.origin, message, Setting.IN_SERVICE_FROM)
    # A stated amount, like a meter, leaves the downtime out by itself.
    outages = outages.take(np.isin(outages.item, periods.item[np.isnan(periods.amount)]))
    if not len(outages):
        return periods
    warn_of_outages(outages, records)
    cut = np.isin(periods.item, outages.item) & np.isnan(periods.amount)
    return PeriodRows.joined([periods.take(~cut), _between(periods.take(cut), outages)])


def warn_of_outages(outages: OutageRows, records: Records) -> None:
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
