"""Whether a verdict rests on time that nobody logged: periods left open, and counted up to now."""

from dataclasses import replace

import numpy as np

from analysis.log import Log
from plans.text import gettext_noop

RESTS_ON_OPEN_PERIODS = gettext_noop(
    "The verdict rests on periods with no end, which were counted up to now. The longest is that "
    "of %(item)s, since %(start)s (%(place)s). If the items stopped, or failures were recorded "
    "only up to some date, give the ends or state that date with --as-of."
)


def longest_open_period(log: Log) -> int | None:
    """The row of the open period that earns most, if any earns by the clock."""
    periods = log.periods
    rows = np.flatnonzero(np.isnan(periods.end) & periods.relevant & np.isnan(periods.amount))
    if not len(rows) or log.as_of is None:
        return None
    return int(rows[np.argmax((log.as_of - periods.start[rows]) * periods.quantity[rows])])


def on_logged_time(log: Log) -> Log:
    """The log if each open period had ended at its item's last failure, or as it began."""
    periods, last_failure = log.periods, np.full(len(log.items), -np.inf)
    np.maximum.at(last_failure, log.failures.item, log.failures.at)
    known_until = np.maximum(periods.start, last_failure[periods.item])
    unlogged = np.isnan(periods.end) & np.isnan(periods.amount)
    ended = replace(periods, end=np.where(unlogged, known_until, periods.end))
    return replace(log, periods=ended)
