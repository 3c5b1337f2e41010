"""Failures of which only the count in a span is known: the k-th of n falls at (k − ½)/n of it."""

from dataclasses import replace

import numpy as np

from analysis.log import Flags, Integers
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import FailureRows, Records
from plans.text import gettext_noop as N_


def spread_failures(
    failures: FailureRows, lasts_to_failure: Flags, records: Records, *, dated: bool
) -> FailureRows:
    """An item in `lasts_to_failure` stops for good when it fails, so its failure ends its span."""
    unplaced = failures.at == failures.span_end  # A campaign's export has placed its own.
    if not unplaced.any():
        return failures
    exact, counted = failures.take(~unplaced), failures.take(unplaced)
    counted = counted.take(np.lexsort((counted.origin, counted.span_start, counted.item)))
    counted = _of_fullest_table(counted)
    listed = np.sort(sort_keys(exact.item, exact.at))
    # A running time may end with a failure, while midnight belongs to the next month.
    after = np.searchsorted(
        listed, sort_keys(counted.item, counted.span_end), "left" if dated else "right"
    )
    within = after - np.searchsorted(listed, sort_keys(counted.item, counted.span_start))
    accounted = _ranks(counted)[0] < within
    template = N_(
        "Counted failures that are also listed with a time: %(count)d (first: %(place)s)."
    )
    records.warn(counted.origin[accounted], "counted_and_listed", template)
    counted = counted.take(~accounted)
    rank, size = _ranks(counted)
    at = counted.span_start + (rank + 0.5) / size * (counted.span_end - counted.span_start)
    at = np.where(lasts_to_failure[counted.item], counted.span_end, at)
    return FailureRows.joined([exact, replace(counted, at=at)])


def _ranks(counted: FailureRows) -> tuple[Integers, Integers]:
    """For sorted rows, each one's place among those of its span, and their number."""
    spans = sort_keys(counted.item, counted.span_start)
    first = np.searchsorted(spans, spans)
    return np.arange(len(spans)) - first, np.searchsorted(spans, spans, "right") - first


def _of_fullest_table(counted: FailureRows) -> FailureRows:
    """A later export repeats an earlier one's counts, or raises them."""
    span = np.cumsum(_ranks(counted)[0] == 0)
    tables = int(counted.table.max()) + 1
    _pairs, pair, counts = np.unique(
        span * tables + counted.table, return_inverse=True, return_counts=True
    )
    score, best = counts[pair] * tables + counted.table, np.zeros(span[-1] + 1, np.int64)
    np.maximum.at(best, span, score)
    return counted.take(score == best[span])
