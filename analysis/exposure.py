"""Which units a share is taken of: those that had the chance to show a failure (ours)."""

from typing import NamedTuple

import numpy as np

from analysis.history import History
from analysis.item_totals import units_run
from analysis.log import Flags, Floats, Integers
from analysis.ordering import EventIndex

BARELY = 0.1  # of the time of the unit that has run longest


class Cohorts(NamedTuple):
    """Units that began together. A batch that grew is a cohort for each of its sizes."""

    units: Integers
    began: Floats
    time: Floats  # of each unit
    has_failed: Flags

    def exposed(self, at: float, age: float) -> int:
        """The units that had begun by an instant, or that have reached this age since."""
        return int(self.units[(self.began <= at) | (self.time >= age)].sum())

    def seasoned(self) -> "Cohorts":
        """Without the units that have barely run."""
        kept = self.has_failed | (self.time >= BARELY * self.time.max(initial=0))
        return Cohorts(*(column[kept] for column in self))


def cohorts_of(history: History) -> Cohorts:
    """Their units add up to those of `units_run`."""
    log, spans = history.log, history.spans.take(history.spans.amount > 0)
    failed, total = log.failures.item[history.rows], units_run(history)
    size = spans.units
    if not log.repairable:  # A batch that loses units stays one cohort.
        losses = EventIndex(failed, history.at)
        size = size + losses.after_instant(spans.item, spans.start) - losses.first(spans.item)
    # A unit that failed took part, even with no time.
    item = np.concatenate((spans.item, failed))
    size = np.concatenate((size, np.ones_like(failed) if log.repairable else total[failed]))
    stride = int(total.max(initial=0)) + 1
    keys, cohort = np.unique(item * stride + np.minimum(size, total[item]), return_inverse=True)
    began = np.full(len(keys), np.inf)
    np.minimum.at(began, cohort, np.concatenate((spans.start, history.at)))
    time = np.bincount(cohort[: len(spans)], spans.amount, len(keys)).astype(np.float64)
    item, units = np.divmod(keys, stride)
    has_failed = np.isin(item, failed)
    # The smaller batch ran whenever the larger one did.
    for larger in (np.flatnonzero(np.diff(item) == 0)[::-1] + 1).tolist():
        began[larger - 1] = min(began[larger - 1], began[larger])
        time[larger - 1] += time[larger]
        units[larger] -= units[larger - 1]
        has_failed[larger] = False
    return Cohorts(units, began, time, has_failed)


def ages_at_failure(history: History) -> Floats:
    """How long its item had run at each row of `Log.failures`."""
    failures = history.log.failures
    spans = history.spans.take(np.isin(history.spans.item, failures.item))
    if not len(spans):
        return np.zeros(len(failures.at))
    starts = EventIndex(spans.item, spans.start)
    spans = spans.take(starts.order)
    first, after = starts.first(failures.item), starts.after_instant(failures.item, failures.at)
    earned = np.append(0, np.cumsum(spans.amount))
    last = spans.take(after - 1)
    so_far = last.narrowed(last.start, np.clip(failures.at, last.start, last.end)).amount
    return np.where(after > first, earned[after - 1] - earned[first] + so_far, 0.0)
