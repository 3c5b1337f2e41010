"""Which of a file's periods are new, close an open one, prolong one, or alter one."""

import time
from dataclasses import dataclass, replace

import numpy as np

from accounts.models.instants import from_microseconds
from analysis.clock import HOUR, overstated_periods
from analysis.log import Flags, Floats, Integers, Periods
from analysis.ordering import by_item_then_instant
from campaigns.consent import waiting_endings
from campaigns.imports.existing_rows import ExistingRows, microseconds, or_none
from campaigns.models import OperatingPeriod
from campaigns.results.log_arrays import MICROSECONDS
from campaigns.services.endings import Ending, pending_period_changes
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import PeriodRows

_AMOUNT_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class PeriodChanges:
    new: PeriodRows
    closing: PeriodRows
    closed: Integers  # for each of `closing`, the row in the existing log
    altering: PeriodRows
    altered: Integers
    deferred: PeriodRows  # they differ from a period whose correction awaits approval
    moved_ends: set[tuple[int, int | None, int | None]]  # the item, the logged end, and the file's


def period_changes(periods: PeriodRows, existing: ExistingRows, role: str) -> PeriodChanges:
    periods = periods.take(~_were_corrected(periods, existing))
    runs = _Runs(existing.periods)
    first = runs.starting(periods.item, periods.start)
    fresh, known, first = periods.take(first < 0), periods.take(first >= 0), first[first >= 0]
    old = runs.periods
    alike = (known.quantity == old.quantity[first]) & (known.relevant == old.relevant[first])
    # An export that gives a running period its own date as the end will give a later one next
    # time. Each import then logs only the further time, as a period that follows on.
    last = runs.reaching(first, known.item, known.until)
    beyond = known.amount - runs.amount(first, last)
    elapsed = np.isnan(known.amount) & np.isnan(old.amount[first])
    same_amount = elapsed | (np.abs(beyond) <= _AMOUNT_TOLERANCE * known.amount)
    # A month in progress ends at the moment of reading, which is no news by itself.
    in_progress = ~elapsed & (known.end >= old.end[last]) & (known.end > time.time() - HOUR)
    same_end = (known.end == old.end[last]) | in_progress
    unchanged = alike & (np.isnan(known.end) | (same_end & same_amount))
    closes = alike & ~unchanged & np.isnan(old.end[last]) & (elapsed | (first == last))
    closed_ids = existing.period_ids[runs.rows[last[closes]]].tolist()
    waiting = waiting_endings(existing.campaign, role, endings_of(closed_ids, known.take(closes)))
    closes[closes] = ~np.isin(closed_ids, list(waiting))  # Those become corrections.
    further = replace(known, start=old.end[last], amount=beyond)
    prolongs = alike & ~unchanged & (known.end > old.end[last]) & (elapsed | (beyond >= 0))
    # More hours than the further time can hold say that the earlier figure was too low.
    as_log = replace(existing.log, periods=further.for_log())
    prolongs[overstated_periods(as_log, time.time(), [as_log.time_zone])] = False
    target = np.where(alike, last, first)
    differs = ~(unchanged | closes | prolongs)
    alters = differs & ~_await_correction(existing, runs.rows[target])
    further = further.take(prolongs)
    ended = replace(
        known,
        start=old.start[target],
        # A file that is older than the period's end says nothing about that end.
        end=np.where(np.isnan(known.end), old.end[target], known.end),
        amount=np.where(target > first, beyond + old.amount[target], known.amount),
    )
    moved = alters | prolongs
    ends = microseconds(old.end[target[moved]]), microseconds(known.end[moved])
    return PeriodChanges(
        new=PeriodRows.joined([fresh, further]) if len(further) else fresh,
        closing=replace(known, start=old.start[last]).take(closes),
        closed=runs.rows[last[closes]],
        altering=ended.take(alters),
        altered=runs.rows[target[alters]],
        deferred=known.take(differs & ~alters),
        moved_ends=set(zip(known.item[moved].tolist(), *ends, strict=True)),
    )


def endings_of(ids: list[int], rows: PeriodRows) -> list[Ending]:
    """The open periods with these ids, each with the values by which its row ends it."""
    periods = OperatingPeriod.objects.select_related("item").in_bulk(ids)
    return [
        (periods[pk], {"end": from_microseconds(end or 0), "amount": amount})
        for pk, end, amount in zip(ids, microseconds(rows.end), or_none(rows.amount), strict=True)
    ]


class _Runs:
    """The existing periods by item and start. A run is periods that each begin as the last ends."""

    def __init__(self, existing: Periods) -> None:
        lasting = np.flatnonzero(existing.end != existing.start)
        self.rows = lasting[by_item_then_instant(existing.item[lasting], existing.start[lasting])]
        columns = (
            existing.item,
            existing.start,
            existing.end,
            existing.amount,
            existing.quantity,
            existing.relevant,
        )
        self.periods = periods = Periods(*(column[self.rows] for column in columns))  # type: ignore[arg-type]
        self._keys = sort_keys(periods.item, periods.start)
        follows = periods.start[1:] == periods.end[:-1]
        for column in (periods.item, periods.quantity, periods.relevant, np.isnan(periods.amount)):
            follows &= column[1:] == column[:-1]
        self._lasts = np.append(np.flatnonzero(~follows), len(self.rows) - 1)

    def starting(self, item: Integers, start: Floats) -> Integers:
        """The period with each item and start, or -1."""
        keys = sort_keys(item, start)
        place = np.searchsorted(self._keys, keys)
        return np.where(np.append(self._keys, np.nan)[place] == keys, place, -1)

    def reaching(self, first: Integers, item: Integers, until: Floats) -> Integers:
        """The last period of each run that starts before `until`."""
        before = np.searchsorted(self._keys, sort_keys(item, until)) - 1
        return before.clip(first, self._lasts[np.searchsorted(self._lasts, first)])

    def amount(self, first: Integers, last: Integers) -> Floats:
        amounts = self.periods.amount[first]
        for index in np.flatnonzero((last > first) & ~np.isnan(amounts)).tolist():
            amounts[index] = self.periods.amount[first[index] : last[index] + 1].sum()
        return amounts


def _were_corrected(periods: PeriodRows, existing: ExistingRows) -> Flags:
    names = ("start", "end", "amount", "quantity", "relevant")
    former = {state for _pk, state in existing.former_states(OperatingPeriod, *names)}
    corrected = np.zeros(len(periods), np.bool_)
    starts = [state[1] / MICROSECONDS for state in former]
    rows = np.flatnonzero(np.isin(periods.start, starts))
    some = periods.take(rows)
    states = zip(
        some.item.tolist(),
        microseconds(some.start),
        microseconds(some.end),
        or_none(some.amount),
        some.quantity.tolist(),
        some.relevant.tolist(),
        strict=True,
    )
    corrected[rows] = [state in former for state in states]
    return corrected


def _await_correction(existing: ExistingRows, rows: Integers) -> Flags:
    return np.isin(existing.period_ids[rows], list(pending_period_changes(existing.campaign)))
