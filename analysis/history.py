"""A log accumulated once: T at every failure and T*, whichever failures a requirement counts."""

from dataclasses import dataclass, field, replace

import numpy as np

from analysis.accumulation import time_at
from analysis.attrition import without_failed_units
from analysis.conflicts import check_log
from analysis.log import Floats, Integers, Log
from analysis.rules import Rules, current_rules
from analysis.spans import Spans, amount_per_instant, meter_spans, period_spans
from analysis.stops import periods_as_run
from plans.acceleration import require_factor


@dataclass(frozen=True, eq=False)
class History:
    """`rows`, `at` and `times` list the failures of every standing, in order of occurrence."""

    log: Log
    as_of: float  # the log's own, else its latest instant
    spans: Spans  # all that earns time, up to `as_of`
    rows: Integers
    at: Floats
    times: Floats
    total_time: float
    rules: Rules = field(default_factory=current_rules)  # also for all that is made of it


def accumulate(log: Log, *, rules: Rules | None = None) -> History:
    """Find the time that all items together have run, up to each failure and in all.

    Parameters
    ----------
    log : Log
        Its periods follow the interval method, and its readings the meter method.
    rules : Rules, optional
        The version of the rules to judge by. The default is today's.

    Returns
    -------
    History
        `times` holds T_k for the failures of every standing, and `total_time` is T*.

    Raises
    ------
    InputError
        If records contradict one another.

    References
    ----------
    IEC 605-7, 3.3.

    Examples
    --------
    In this made-up log two items start together, and one fails after 100 h.

    >>> from importing import Options, Source, read_logs
    >>> text = b"item,time,event\\nA,100,failure\\nA,300,end\\nB,250,end"
    >>> history = accumulate(read_logs([Source("log.csv", text)], Options()).log)
    >>> history.times.tolist(), history.total_time
    ([200.0], 550.0)
    """
    rules = rules or current_rules()
    check_log(log)
    require_factor(log.acceleration)
    as_of = _latest_instant(log) if log.as_of is None else log.as_of
    as_run = replace(log, periods=periods_as_run(log))
    spans = period_spans(as_run, as_of).followed_by(meter_spans(log.readings)).until(as_of)
    if not log.repairable:
        spans = without_failed_units(spans, log)
    if log.acceleration != 1:
        spans = replace(spans, amount=spans.amount * log.acceleration)
    rows = np.argsort(log.failures.at, kind="stable")
    return history_of(log, as_of, spans, rows[log.failures.at[rows] <= as_of], rules=rules)


def history_of(
    log: Log, as_of: float, spans: Spans, rows: Integers, *, rules: Rules | None = None
) -> History:
    at = log.failures.at[rows]
    return History(log, as_of, spans, rows, at, *time_at(spans, at), rules or current_rules())


def running_rate(history: History) -> float:
    """What the open periods earn per step of the clock from now on, if nothing fails."""
    log, periods = history.log, periods_as_run(history.log)
    rows = np.flatnonzero(np.isnan(periods.end))
    rows = rows[
        periods.relevant[rows]
        & np.isnan(periods.amount[rows])
        & (periods.start[rows] <= history.as_of)
    ]
    beyond = history.as_of + 1
    running = Spans(
        item=periods.item[rows],
        start=periods.start[rows],
        end=np.full(len(rows), beyond),
        amount=np.zeros(len(rows)),
        units=periods.quantity[rows],
    )
    if not log.repairable:
        so_far = replace(log.failures, item=log.failures.item[history.rows], at=history.at)
        running = without_failed_units(running, replace(log, failures=so_far))
    units = float(running.units[running.end == beyond].sum())
    return units * (amount_per_instant(log) or 0.0) * log.acceleration


def logged_through(history: History) -> float:
    """The latest instant up to which any item's time is logged; minus infinity if none is."""
    log = history.log
    ends = (log.periods.until.max(initial=-np.inf), log.readings.at.max(initial=-np.inf))
    return min(float(max(ends)), history.as_of)


def _latest_instant(log: Log) -> float:
    columns: tuple[Floats, ...] = (
        log.periods.start,
        log.periods.end,
        log.readings.at,
        log.failures.at,
    )
    columns += (log.failures.stops.back,)
    latest = max(float(np.fmax.reduce(column, initial=-np.inf)) for column in columns)
    return latest if latest > -np.inf else 0.0
