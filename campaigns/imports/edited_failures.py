"""Rows that are logged failures, edited at their source since they were imported."""

from collections import Counter
from collections.abc import Collection

from django.utils.translation import gettext as _

from analysis.clock import DAY
from campaigns.imports.failure_pairs import FailurePairs, Ground
from campaigns.imports.logged_failures import FailureValues, LoggedFailure
from campaigns.results.log_arrays import MICROSECONDS
from importing.findings import confirmation, shortened

MAX_ROW_NUMBER_DIGITS = 3
EDITED, REUSED = "tickets-were-edited", "references-are-reused"
MOVED, STAY = "missing-failures-were-edited", "missing-failures-stay"
MovedEnd = tuple[int, int | None, int | None]  # an item's number, a period's end, and its new one


def pair_by_reference(pairs: FailurePairs) -> None:
    """A ticket that was edited at its source. But some files number their rows afresh."""
    candidates = pairs.free_failures_by(lambda values: values.reference)
    in_file = Counter(sent.reference for sent in pairs.sent)
    in_campaign = Counter(failure.values.reference for failure in pairs.logged)
    repeats_tickets = any(pairs.sent[row].reference for row in pairs.paired)
    doubtful: list[tuple[int, LoggedFailure]] = []
    for row, sent in pairs.free_rows(estimated=False):
        others = candidates.get(sent.reference, []) if sent.reference else []
        if others := list(filter(pairs.is_free, others)):
            failure = min(
                others, key=lambda f: (f.values.item != sent.item, abs(f.values.at - sent.at))
            )
            unique = in_file[sent.reference] == 1 and in_campaign[sent.reference] <= 1
            sure = unique and (repeats_tickets or _is_plainly_edited(sent, failure.values))
            if sure or REUSED not in pairs.confirmed:
                pairs.pair(row, failure, Ground.EDIT)
                doubtful += [(row, failure)] * (not sure)
    if doubtful and EDITED not in pairs.confirmed:
        _ask_about_references(pairs, *doubtful[0], len(doubtful))


def _is_plainly_edited(sent: FailureValues, old: FailureValues) -> bool:
    if sent.at == old.at:
        return True
    if sent.reference.isdecimal() and len(sent.reference) <= MAX_ROW_NUMBER_DIGITS:
        return False
    if sent.description and old.description:
        return sent.description == old.description or (
            sent.item == old.item and abs(sent.at - old.at) <= DAY * MICROSECONDS
        )
    return sent.item == old.item


def _ask_about_references(
    pairs: FailurePairs, row: int, failure: LoggedFailure, count: int
) -> None:
    message = _(
        "the campaign has the reference “%(reference)s” for a failure of %(item)s at %(at)s. "
        "Rows like this: %(count)d. Are they the same failures, edited since?"
    )
    values = {"reference": shortened(pairs.sent[row].reference), "count": count}
    pairs.ask(
        row,
        "references",
        message % (pairs.describe(failure.values) | values),
        confirmation(_("Yes: correct the logged failures"), EDITED),
        confirmation(_("No: they are further failures"), REUSED),
    )


def pair_by_absence(pairs: FailurePairs, moved_ends: Collection[MovedEnd]) -> None:
    """With no reference, an edit shows only as a row that has gone and a like one that has come."""
    if STAY in pairs.confirmed or not pairs.sent:
        return
    repeated = {failure.entry for failure, _ground in pairs.paired.values()}
    since = min(sent.at for sent in pairs.sent)  # An export may drop its oldest rows.
    latest = max(failure.values.at for failure in pairs.logged)
    by_item = pairs.free_failures_by(lambda values: values.item)
    by_instant = pairs.free_failures_by(lambda values: values.at)
    ends = {(item, end) for item, end, _new_end in moved_ends}

    def has_gone(failure: LoggedFailure) -> bool:
        old = failure.values
        is_imported = not (failure.typed_in or failure.voided) and old.span_start is None
        expected = failure.entry in repeated and old.at >= since
        return is_imported and (expected or (old.item, old.at) in ends)

    def is_like(sent: FailureValues, old: FailureValues) -> bool:
        if sent.reference and old.reference:
            return False
        if sent.description and old.description:
            return sent.description == old.description
        return sent.at <= latest or (old.item, old.at, sent.at) in moved_ends

    for listed in (*by_item.values(), *by_instant.values()):
        listed[:] = filter(has_gone, listed)
    found = []
    for row, sent in pairs.free_rows(estimated=False):
        others = (*by_instant.get(sent.at, ()), *by_item.get(sent.item, ()))
        if like := [f for f in others if pairs.is_free(f) and is_like(sent, f.values)]:
            failure = min(like, key=lambda each: abs(each.values.at - sent.at))
            pairs.pair(row, failure, Ground.EDIT)
            found.append((row, failure))
    if found and MOVED not in pairs.confirmed:
        message = _(
            "this failure is new, and the files no longer have that of %(item)s at %(at)s. Rows "
            "like this: %(count)d. Are they the same failures, edited since?"
        )
        row, failure = found[0]
        pairs.ask(
            row,
            "missing",
            message % (pairs.describe(failure.values) | {"count": len(found)}),
            confirmation(_("Yes: correct the logged failures"), MOVED),
            confirmation(_("No: they are further failures"), STAY),
        )
