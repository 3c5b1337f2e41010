"""How many units of a batch a period stands for, while some are stopped. The rules are ours.

A period's units include those that are down or swapped out, since their stops come off anyway. But
people also lower the number by hand. So a fall that the stops explain is taken to leave them out.
"""

from typing import NamedTuple

import numpy as np

from analysis.attrition import batch_sizes
from analysis.log import NO_SPARE, Flags, Floats, Integers, Log
from analysis.ordering import EventCounter, by_item_then_instant


class BatchUnits(NamedTuple):
    """For each of the log's periods."""

    in_service: Integers  # with those that are stopped
    stopped: Integers  # as the period begins
    in_doubt: Flags  # The number changed by more than the stops explain.


def batch_units(log: Log, item: Integers, start: Floats, end: Floats) -> BatchUnits:
    """The last three arguments are the stops."""
    periods, sizes = log.periods, batch_sizes(log)
    count = len(periods.item)
    found = BatchUnits(periods.quantity.copy(), np.zeros(count, np.int64), np.zeros(count, bool))
    rows = np.flatnonzero(np.isin(periods.item, item[sizes[item] > 1]))
    rows = rows[periods.relevant[rows] & (periods.until[rows] > periods.start[rows])]
    rows = rows[by_item_then_instant(periods.item[rows], periods.start[rows])]
    batch, begins = periods.item[rows], periods.start[rows]
    found.stopped[rows] = EventCounter(item, start).until(batch, begins)
    found.stopped[rows] -= EventCounter(item, end).until(batch, begins)
    left = _left_without_a_stop(log, batch, begins)
    follows_a_period = np.diff(batch, prepend=-1) == 0
    for index in np.flatnonzero(follows_a_period & (found.stopped[rows] > 0)).tolist():
        row = rows[index]
        fall = found.in_service[rows[index - 1]] - periods.quantity[row]
        if 0 <= fall <= found.stopped[row] + left[index]:
            found.in_service[row] += max(fall - left[index], 0)
        else:
            found.in_doubt[row] = periods.quantity[row] < sizes[batch[index]]
    return found


def _left_without_a_stop(log: Log, batch: Integers, begins: Floats) -> Integers:
    """For each of these successive periods, the failures that explain a fall in another way."""
    failures = log.failures
    if log.repairable:  # Version 1.0.0 stops a unit by starting a smaller period at its failure.
        plain = ~failures.stops.stopped
        counter = EventCounter(failures.item[plain], failures.at[plain])
        return counter.until(batch, begins) - counter.before(batch, begins)
    for_good = failures.stops.spare == NO_SPARE
    counter = EventCounter(failures.item[for_good], failures.at[for_good])
    return np.diff(counter.until(batch, begins), prepend=0)
