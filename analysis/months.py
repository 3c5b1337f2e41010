"""Test time and failures, by calendar month."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

import numpy as np

from analysis.accumulation import time_between
from analysis.history import History
from analysis.instants import EARLIEST, LATEST, to_datetime
from analysis.log import Flags, Floats
from analysis.spans import Spans
from analysis.time_zones import named_zone

_MOMENT = 0.001  # in seconds


@dataclass(frozen=True)
class Month:
    first_day: date
    time: float  # of all items together, in the log's unit
    failures: int

    def to_json(self) -> dict[str, Any]:
        return {
            "month": self.first_day.isoformat()[:7],
            "time": self.time,
            "failures": self.failures,
        }


def by_month(history: History, counted: Flags) -> tuple[Month, ...]:
    """Deal a history's time and failures into the calendar months of its log's time zone.

    Parameters
    ----------
    history : History
    counted : ndarray of bool
        Which of `history.rows` count, as `analysis.evaluation.counted_failures` gives them.

    Returns
    -------
    tuple of Month
        Every month from the first record to the last; none for an undated log. A period, or the
        use between two readings, is shared among its months in proportion to their part of it.

    Examples
    --------
    A made-up item runs through the last day of January and the first two of February.

    >>> from analysis.history import accumulate
    >>> from importing import Options, Source, read_logs
    >>> text = b"item,start,end\\nA,2024-01-31 00:00,2024-02-03 00:00"
    >>> history = accumulate(read_logs([Source("log.csv", text)], Options()).log)
    >>> [round(month.time) for month in by_month(history, np.zeros(0, bool))]
    [24, 48]
    """
    spans, at, zone = history.spans, history.at[counted], history.log.time_zone
    if not (history.log.dated and len(spans) + len(at)):
        return ()
    first = min(spans.start.min(initial=np.inf), at.min(initial=np.inf))
    last = max(spans.end.max(initial=-np.inf), at.max(initial=-np.inf))
    numbers = range(month_number(first, zone), month_number(last, zone) + 1)
    starts = [datetime(n // 12, n % 12 + 1, 1, tzinfo=named_zone(zone)) for n in numbers]
    edges = np.array([start.timestamp() for start in starts[1:]])
    times = _time_by_month(spans, edges)
    failures = np.bincount(edges.searchsorted(at, "right"), minlength=len(starts))
    months = tuple(map(Month, map(datetime.date, starts), times.tolist(), failures.tolist()))
    # A log that ends at the stroke of midnight does not open another month.
    return months if len(months) == 1 or times[-1] or failures[-1] else months[:-1]


def month_number(instant: float, zone: str) -> int:
    return number_of(to_datetime(min(max(instant, EARLIEST), LATEST), zone))


def number_of(day: date) -> int:
    """Of its month: twelve times the year, plus the months that are over in it."""
    return 12 * day.year + day.month - 1


def first_day(number: int) -> date:
    return date(number // 12, number % 12 + 1, 1)


def last_day(number: int) -> date:
    return date.fromordinal(first_day(number + 1).toordinal() - 1)


def _time_by_month(spans: Spans, edges: Floats) -> Floats:
    """What is earned at once, at the very start of a month, belongs to that month."""
    if (at_once := spans.start == spans.end).any():
        shift = _MOMENT * at_once
        spans = replace(spans, start=spans.start + shift, end=spans.end + shift)
    return time_between(spans, edges)
