"""What each item gave to the test."""

import numpy as np

from analysis.history import History
from analysis.log import Floats, Integers


def item_times(history: History) -> Floats:
    """The relevant time of each item, all its units together. They add up to T* on all data."""
    spans = history.spans
    times = np.bincount(spans.item, spans.amount * spans.units, len(history.log.items))
    return times.astype(np.float64)


def units_run(history: History) -> Integers:
    """How many units of each item took part: the most that earned time at once.

    A unit that failed took part too, even if no time was logged for it.
    """
    log, spans = history.log, history.spans
    failures = np.bincount(log.failures.item[history.rows], minlength=len(log.items))
    units = np.minimum(failures, 1) if log.repairable else failures
    np.maximum.at(units, spans.item, spans.units * (spans.amount > 0))
    return units
