"""How fast a fleet earns test time, so that a further amount can be given a date.

It is a forecast: it decides nothing, and no report holds it.
"""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from analysis.history import History
from analysis.log import Flags
from analysis.outlook import DAY, instant_after
from analysis.spans import Spans, amount_per_instant

RECENT_DAYS = 90  # The rate of use is taken over these, and a log older than that is stale.
FEWEST_DAYS = 7  # Fewer would miss the nights and the weekend.


class Basis(StrEnum):
    RUNNING = "running"  # open periods, which earn by the clock
    RECENT_USE = "recent_use"  # at least in part, an estimate from closed periods or meters
    NO_TIME = "no_time"
    IDLE = "idle"  # there are open periods, but none earns now
    TOO_SHORT = "too_short"
    STALE = "stale"


@dataclass(frozen=True)
class Pace:
    basis: Basis
    as_of: float
    per_day: float = 0.0
    unlogged: float = 0.0  # the use that is thought to have passed since the last entries
    logged_from: float | None = None  # the stretch that an estimate rests on
    logged_through: float | None = None

    def instant_earning(self, amount: float) -> float | None:
        """When `amount` more will have been earned. Before `as_of`, it only awaits logging."""
        return instant_after(self.as_of, amount - self.unlogged, self.per_day / DAY)


def pace_of(history: History, running_rate: float) -> Pace:
    """Find the pace of a dated history, given its `analysis.history.running_rate`.

    A fleet with open periods is logged by starts and stops, so its closed periods are of items
    that have stopped. Only its meters are then estimated.
    """
    log, spans, now = history.log, history.spans, history.as_of
    metered = np.bincount(log.readings.item, minlength=len(log.items)) > 0
    is_open = np.isnan(log.periods.end) & log.periods.relevant
    # An open period of distance or cycles earns nothing by itself, so it says nothing of the pace.
    by_clock = bool(is_open.any()) and amount_per_instant(log) is not None
    if by_clock:
        metered[log.periods.item[is_open]] = False
        spans = spans.take(metered[spans.item] if metered.any() else slice(0))
    recent = _recent_use(spans, metered, now)
    if recent.basis is Basis.RECENT_USE:
        return replace(recent, per_day=recent.per_day + running_rate * DAY)
    if running_rate:
        return Pace(Basis.RUNNING, now, running_rate * DAY)
    return Pace(Basis.IDLE, now) if by_clock and not len(spans) else recent


def _recent_use(spans: Spans, metered: Flags, now: float) -> Pace:
    """Periods are averaged over the whole stretch, and each meter between its own readings."""
    if not len(spans):
        return Pace(Basis.NO_TIME, now)
    end = float(spans.end.max(where=spans.amount > 0, initial=-np.inf))
    if end == -np.inf:
        return Pace(Basis.NO_TIME, now)
    if now - end > RECENT_DAYS * DAY:
        return Pace(Basis.STALE, now, logged_through=end)
    start = max(float(spans.start.min()), end - RECENT_DAYS * DAY)
    if end - start < FEWEST_DAYS * DAY:
        return Pace(Basis.TOO_SHORT, now, logged_through=end)
    end = float(spans.end.max())
    recent = spans.between(start, end)
    earned = np.bincount(recent.item, recent.amount * recent.units, len(metered))
    first, last = np.full(len(metered), start), np.full(len(metered), end)
    read = recent.take(metered[recent.item])
    first[read.item], last[read.item] = end, start
    np.minimum.at(first, read.item, read.start)
    np.maximum.at(last, read.item, read.end)
    rate = earned / np.maximum(last - first, FEWEST_DAYS * DAY)
    rate[now - last > RECENT_DAYS * DAY] = 0.0
    if not rate.any():
        return Pace(Basis.STALE, now, logged_through=end)
    unlogged = float(rate @ (now - last))
    return Pace(Basis.RECENT_USE, now, float(rate.sum()) * DAY, unlogged, start, end)
