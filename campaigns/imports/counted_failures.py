"""Counts of failures over a span, beside the failures that a campaign has in that span."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from campaigns.imports.existing_rows import as_stored
from campaigns.imports.failure_pairs import FailurePairs, Ground
from campaigns.imports.logged_failures import FailureValues, LoggedFailure
from campaigns.results.log_arrays import MICROSECONDS
from importing.findings import confirmation
from importing.layouts.records.rows import FailureRows

COUNTED, FURTHER = "dated-failures-were-counted", "dated-failures-are-further"
Span = tuple[int, int, int]  # an item's number, a start and an end


def pair_counts(pairs: FailurePairs) -> None:
    """What the campaign has in a span accounts for its count, so only the surplus is new."""
    rows_of: dict[Span, list[int]] = defaultdict(list)
    for row, sent in pairs.free_rows(estimated=True):
        rows_of[_span(sent)].append(row)
    candidates = pairs.free_failures_by(lambda values: values.item) if rows_of else {}
    tests: tuple[Callable[[FailureValues, Span], bool], ...] = (
        lambda form, span: _lies_in(form, span) and form.span_start is not None,
        _lies_in,
        _was_spread_over,
    )
    for accounts_for in tests:
        for span, rows in rows_of.items():
            for failure in candidates.get(span[0], ()):
                if not rows:
                    break
                if pairs.is_free(failure) and any(accounts_for(f, span) for f in failure.forms):
                    pairs.pair(rows.pop(0), failure, Ground.COUNT)


def with_surplus_spread(rows: FailureRows, pairs: FailurePairs) -> FailureRows:
    """A count's surplus is spread afresh: over what its span has gained, or else over all of it."""
    counted_until: dict[Span, int] = {}
    for row, (failure, _ground) in pairs.paired.items():
        if pairs.sent[row].span_start is not None:
            span = _span(pairs.sent[row])
            ends = (form.span_end or span[1] for form in failure.forms)
            counted_until[span] = max(counted_until.get(span, span[1]), *ends)
    surplus = defaultdict(list)
    for row, sent in pairs.free_rows(estimated=True):
        if _span(sent) in counted_until:
            surplus[_span(sent)].append(row)
    at, span_start = rows.at.copy(), rows.span_start.copy()
    for span, own in surplus.items():
        _item, start, end = span
        start = counted_until[span] if counted_until[span] < end else start
        shares = (np.arange(len(own)) + 0.5) / len(own)
        at[own] = as_stored((start + shares * (end - start)) / MICROSECONDS)
        span_start[own] = start / MICROSECONDS
    return replace(rows, at=at, span_start=span_start)


def pair_with_estimates(pairs: FailurePairs) -> None:
    """Dated failures in a span whose count was imported may be the very ones that it counted."""
    if FURTHER in pairs.confirmed:
        return
    estimates: dict[int, dict[Span, list[LoggedFailure]]] = defaultdict(dict)
    for failure in sorted(pairs.logged, key=lambda each: each.values.at, reverse=True):
        old = failure.values
        if old.span_start is not None and pairs.is_free(failure) and not _is_spoken_for(failure):
            estimates[old.item].setdefault(_span(old), []).append(failure)
    found = []
    for row, sent in sorted(pairs.free_rows(estimated=False), key=lambda each: each[1].at):
        spans = estimates.get(sent.item, {})
        if around := [span for span, left in spans.items() if left and _lies_in(sent, span)]:
            pairs.pair(row, spans[min(around, key=lambda span: span[2])].pop(), Ground.DATING)
            found.append(row)
    if found and COUNTED not in pairs.confirmed:
        message = _(
            "this failure of %(item)s at %(at)s falls in a span for which a count of failures was "
            "imported. Rows like this: %(count)d. Did that count include them?"
        )
        pairs.ask(
            min(found),
            "counted",
            message % (pairs.describe(pairs.sent[min(found)]) | {"count": len(found)}),
            confirmation(_("Yes: give the counted failures these dates"), COUNTED),
            confirmation(_("No: they are further failures"), FURTHER),
        )


def _is_spoken_for(estimate: LoggedFailure) -> bool:
    """Whether a date for it has been proposed already."""
    return estimate.awaits_correction and any(form.span_start is None for form in estimate.forms)


def _span(values: FailureValues) -> Span:
    return values.item, values.span_start or 0, values.span_end or 0


def _lies_in(values: FailureValues, span: Span) -> bool:
    item, start, end = span
    return values.item == item and (start <= values.at < end or start == values.at)


def _was_spread_over(values: FailureValues, span: Span) -> bool:
    """A year's count may have put elsewhere what a month's count now places."""
    if values.span_start is None:
        return False
    item, start, end = _span(values)
    return item == span[0] and start < span[2] and span[1] < end
