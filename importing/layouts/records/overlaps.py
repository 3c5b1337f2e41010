"""One item's time is never counted twice: repeated and overlapping periods."""

from dataclasses import replace

import numpy as np

from analysis.conflicts import overlapping_periods
from analysis.log import Flags, Floats, Integers
from analysis.ordering import by_item_then_instant
from importing.findings import Setting
from importing.layouts.records.rows import PeriodRows, Records
from importing.options import Options
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per


def without_overlaps(periods: PeriodRows, records: Records, options: Options) -> PeriodRows:
    periods = _without_repeats(periods, records)
    earlier, later = overlapping_periods(periods.for_log())
    if not len(later):
        return periods
    if not options.merge_overlaps:
        message = _("the period of %(item)s overlaps the one at %(other)s.")
        cure = None if nearly_all_overlap(periods, later) else Setting.MERGE_OVERLAPS
        records.fault(periods.take(later), periods.origin[earlier], message, cure)
        return periods
    involved = np.zeros(len(periods), np.bool_)
    involved[earlier] = involved[later] = True
    restated = involved & _states_its_length(periods, options.unit)
    periods = replace(periods, amount=np.where(restated, np.nan, periods.amount))
    unlike = ~(np.isnan(periods.amount[earlier]) & np.isnan(periods.amount[later]))
    bounds = (periods.start, periods.until, periods.amount)
    unlike &= np.any([column[earlier] != column[later] for column in bounds], axis=0)
    for column in (periods.quantity, periods.relevant):
        unlike |= column[earlier] != column[later]
    message = _(
        "the period of %(item)s overlaps the one at %(other)s. They cannot be merged, as they "
        "state amounts, differ in their number of units, or do not both count as test time."
    )
    records.fault(periods.take(later[unlike]), periods.origin[earlier[unlike]], message, None)
    template = N_("Overlapping periods merged: %(count)d (first: %(place)s).")
    records.warn(periods.origin[later], "merged_overlaps", template)
    clashing = periods.take(involved)
    first, until = union(clashing.item, clashing.start, clashing.until)
    merged = replace(clashing.take(first), end=np.where(np.isinf(until), np.nan, until))
    return PeriodRows.joined([periods.take(~involved), merged])


def nearly_all_overlap(periods: PeriodRows, later: Integers) -> bool:
    """Then the rows are hardly operating periods, and merging them would only hide that."""
    followers = len(periods) - int(np.count_nonzero(np.bincount(periods.item)))
    return len(later) > 2 and len(later) >= 0.8 * followers


def _states_its_length(periods: PeriodRows, unit: str) -> Flags:
    """To the minute, as a column worked out from the start and the end does."""
    stated = periods.amount * (seconds_per(unit) or np.nan)
    return np.abs(stated - (periods.end - periods.start)) < 60


def union(item: Integers, start: Floats, until: Floats) -> tuple[Integers, Floats]:
    """The first row and the end of each run of overlapping rows, by item and start."""
    order = by_item_then_instant(item, start)
    firsts: list[int] = []
    ends: list[float] = []
    current = -1
    columns = (column[order].tolist() for column in (item, start, until))
    for row, number, begin, end in zip(order.tolist(), *columns, strict=True):
        if number == current and begin < ends[-1]:
            ends[-1] = max(ends[-1], end)
        else:
            firsts.append(row)
            ends.append(end)
        current = number
    return np.array(firsts, np.int64), np.array(ends, np.float64)


def _without_repeats(periods: PeriodRows, records: Records) -> PeriodRows:
    """A later export repeats an earlier one's periods, and closes those that were open."""
    table = periods.table
    if not len(periods) or (table.min() == table.max() and not periods.repeatable.any()):
        return periods
    periods = periods.take(np.lexsort((periods.origin, periods.until, periods.start, periods.item)))
    amount = np.nan_to_num(periods.amount, nan=-1)
    same_start = _as_before(periods.item, periods.start, periods.quantity, periods.relevant)
    same_table = _as_before(periods.table)
    repeatable = periods.repeatable | np.roll(periods.repeatable, 1)
    closed = ~same_table & np.isnan(periods.end) & (np.roll(periods.until - periods.start, 1) > 0)
    repeat = same_start & (
        closed | (_as_before(periods.until, amount) & (~same_table | repeatable))
    )
    template = N_(
        "Periods listed in more than one table, counted once: %(count)d (first: %(place)s)."
    )
    records.warn(periods.origin[repeat & ~same_table], "repeated_periods", template)
    return periods.take(~repeat)


def _as_before(*columns: np.ndarray) -> Flags:
    return np.append(False, np.all([column[1:] == column[:-1] for column in columns], axis=0))


def sort_keys(item: Integers, at: Floats) -> np.ndarray:
    """Keys to search by item, then instant: complex numbers sort by real part, then imaginary."""
    keys = item.astype(np.complex128)
    keys.imag = at
    return keys
