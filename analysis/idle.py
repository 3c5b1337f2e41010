"""Time in which an item did not run, though no failure stopped it: downtime, perhaps (ours)."""

from typing import NamedTuple

import numpy as np

from analysis.attrition import batch_sizes
from analysis.history import History
from analysis.log import NO_SPARE, Floats, Integers
from analysis.ordering import by_item_then_instant
from plans.units import seconds_per

WEEK = 7 * 86_400.0


class Idle(NamedTuple):
    """In the log's unit. The rest tells of the longest spell."""

    time: float
    longest: float
    item: str
    since: float


class IdleTime(NamedTuple):
    between_runs: Idle | None = None
    with_last: Idle | None = None  # and since each item's last run, which may not be logged yet


def idle_time(history: History, restored: Floats, start: float, end: float) -> IdleTime:
    """Within a span. `restored` ends the outage of each of `history.rows`, or is NaN.

    A break of under a week between runs of under a week is a night or a weekend, and is left out.
    """
    log = history.log
    item, since, ran, until = _busy_spells(history, restored)
    is_last = np.diff(item, append=-1) != 0
    resumed = np.where(is_last, history.as_of, np.roll(since, -1))
    runs_nonstop = ~is_last & (np.maximum(ran, np.roll(ran, -1)) > WEEK)
    unusual = runs_nonstop | (resumed - until > WEEK)
    unusual &= ~np.isin(item, log.failures.stops.spare)  # A spare waits on the shelf.
    until = np.maximum(until, start)
    length = (np.minimum(resumed, end) - until) / (seconds_per(log.unit) or 1.0)
    time = length * batch_sizes(log)[item]

    def summed(rows: Integers) -> Idle | None:
        if not len(rows):
            return None
        row = rows[length[rows].argmax()]
        total = float(time[rows].sum())
        return Idle(total, float(length[row]), log.items[item[row]], float(until[row]))

    rows = np.flatnonzero(unusual & (length > 0))
    return IdleTime(summed(rows[~is_last[rows]]), summed(rows))


def _busy_spells(history: History, restored: Floats) -> tuple[Integers, Floats, Floats, Floats]:
    """Each item's unbroken spells of running or being down: item, start, seconds run, end."""
    failures, spans = history.log.failures, history.spans.take(history.spans.amount > 0)
    if len(failures.stops.stopped):  # A replaced item stays away until it is swapped back.
        back = np.nan_to_num(failures.stops.back[history.rows], nan=history.as_of)
        restored = np.where(failures.stops.spare[history.rows] == NO_SPARE, restored, back)
    down = ~np.isnan(restored)
    item = np.concatenate((spans.item, failures.item[history.rows[down]]))
    start = np.concatenate((spans.start, history.at[down]))
    end = np.concatenate((spans.end, np.minimum(restored[down], history.as_of)))
    ran = np.concatenate((spans.end - spans.start, np.zeros(down.sum())))
    if not len(item):
        return item, start, ran, end
    # With starts and ends sorted apart, a spell begins where all before it have ended.
    order, end = by_item_then_instant(item, start), end[by_item_then_instant(item, end)]
    item, start = item[order], start[order]
    first = np.flatnonzero(np.append(True, (np.diff(item) != 0) | (start[1:] > end[:-1])))
    last = np.append(first[1:], len(item)) - 1
    return item[first], start[first], np.add.reduceat(ran[order], first), end[last]
