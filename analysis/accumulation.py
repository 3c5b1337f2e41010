"""Accumulated relevant time as a function of the instant (IEC 605-7, 3.3), and its inverse."""

import numpy as np

from analysis.log import Floats, Integers
from analysis.ordering import EdgeCounter
from analysis.spans import Spans
from plans.plan import TOLERANCE

_PROBES = 512
_BLOCK = 1 << 15  # spans at a time, so that the working arrays stay in the processor's cache


def time_between(spans: Spans, instants: Floats) -> Floats:
    """What all spans earn up to the first instant, between each two, and after the last.

    `instants` must be strictly increasing. Each span's two ends are dealt straight into their
    intervals, so no result is a difference of large running totals.
    """
    totals, counter = np.zeros(len(instants) + 1), EdgeCounter(instants)
    for row in range(0, len(spans), _BLOCK):
        totals += _deal(spans.take(slice(row, row + _BLOCK)), instants, counter)
    return totals


def _deal(spans: Spans, instants: Floats, counter: EdgeCounter) -> Floats:
    intervals = len(instants) + 1
    first, last = counter.below(spans.start), counter.below(spans.end)
    earned = spans.amount * spans.units
    divided = np.flatnonzero(first != last)
    start, end = spans.start[divided], spans.end[divided]
    rate = earned[divided] / (end - start)
    opening, closing = first[divided], last[divided]
    earned[divided] = rate * (instants[opening] - start)

    totals = np.zeros(intervals)
    totals += np.bincount(first, earned, intervals)
    totals += np.bincount(closing, rate * (end - instants[closing - 1]), intervals)
    rate[closing == opening + 1] = 0.0
    totals[1:-1] += _sum_over_ranges(rate, opening + 1, closing, intervals)[1:-1] * np.diff(
        instants
    )
    return totals


def _sum_over_ranges(rate: Floats, first: Integers, stop: Integers, size: int) -> Floats:
    """For each position, the sum of the rates whose range [first, stop) holds it.

    A plain running sum would keep the rounding error of a large rate long after that rate has
    ended. So each rate is split into a multiple of a power of two, whose sums are exact, and a
    remainder too small to matter.
    """

    def running(values: Floats) -> Floats:
        return np.cumsum(np.bincount(first, values, size) - np.bincount(stop, values, size))

    pivot = 4 * rate.sum()
    coarse = (rate + pivot) - pivot
    return np.maximum(running(coarse) + running(rate - coarse), 0.0)


def time_at(spans: Spans, instants: Floats) -> tuple[Floats, float]:
    """T at each instant, given in any order, and T* once every span has ended."""
    distinct, position = np.unique(instants, return_inverse=True)
    running = np.cumsum(time_between(spans, distinct))
    return running[position], float(running[-1])


def instant_reaching(spans: Spans, target: float, already: float = 0.0) -> float:
    """The earliest instant at which the spans bring T from `already` to `target`, as they must.

    Each round probes a sample of the spans' ends and keeps the spans in the stretch where the
    target is met, until no span starts or ends inside it and T is a straight line there.
    """
    slack = TOLERANCE * target
    target -= already
    low, high = float(spans.start.min()), float(spans.end.max())
    while True:
        inside = _sample_of_ends(spans, low, high)
        probes = np.unique(np.concatenate(([low, high], inside)))
        reached = np.cumsum(time_between(spans, probes))
        met = min(int(np.searchsorted(reached, target - slack)), len(probes) - 1)
        if met == 0:
            return low
        low, high = float(probes[met - 1]), float(probes[met])
        target -= float(reached[met - 1])
        spans = spans.between(low, high)
        if not len(inside):
            steady = float((spans.amount * spans.units)[spans.end > spans.start].sum())
            return high if target >= steady - slack else low + (high - low) * target / steady


def _sample_of_ends(spans: Spans, low: float, high: float) -> Floats:
    inside = (ends[(ends > low) & (ends < high)] for ends in (spans.start, spans.end))
    return np.concatenate([ends[:: len(ends) // _PROBES + 1] for ends in inside])
