"""Non-repairable items: each failure takes one unit out of the test for good."""

from dataclasses import replace

import numpy as np

from analysis.log import Flags, Integers, Log
from analysis.ordering import EventIndex
from analysis.spans import Spans


def batch_sizes(log: Log) -> Integers:
    """The units that each item stands for: as stated, else the most that it ever ran with."""
    if len(log.batch_sizes):
        return log.batch_sizes
    sizes = np.ones(len(log.items), np.int64)
    for records in (log.periods, log.readings):
        np.maximum.at(sizes, records.item, records.quantity)
    return sizes


def failed_items(log: Log) -> Flags:
    return np.bincount(log.failures.item, minlength=len(log.items)) > 0


def without_failed_units(spans: Spans, log: Log) -> Spans:
    """Cut the spans at their item's failures, whatever their class, and drop the lost units.

    A span starts with its own quantity, or with the batch's survivors if they are fewer.
    """
    affected = failed_items(log)[spans.item]
    untouched, spans = spans.take(~affected), spans.take(affected)
    failures = EventIndex(log.failures.item, log.failures.at)
    stop = failures.from_instant(spans.item, spans.end)
    first = np.minimum(failures.after_instant(spans.item, spans.start), stop)
    survivors = batch_sizes(log)[spans.item] - (first - failures.first(spans.item))

    pieces = stop - first + 1
    row = np.repeat(np.arange(len(spans)), pieces)
    lost = np.arange(len(row)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
    next_failure = first[row] + lost
    failed_at = np.append(failures.at, np.nan)
    start = np.where(lost == 0, spans.start[row], failed_at[next_failure - 1])
    end = np.where(next_failure == stop[row], spans.end[row], failed_at[next_failure])
    units = np.minimum(spans.units, survivors)[row] - lost
    cut = replace(spans.take(row).narrowed(start, end), units=units)
    return untouched.followed_by(cut.take(units > 0))
