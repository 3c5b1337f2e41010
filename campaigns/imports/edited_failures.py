"""Rows that are logged failures, edited at their source since they were imported."""

from collections import Counter, defaultdict
from collections.abc import Collection

from django.utils.translation import gettext as _

from analysis.clock import DAY, HOUR
from campaigns.imports.failure_pairs import FailurePairs, Ground
from campaigns.imports.logged_failures import FailureValues, LoggedFailure
from campaigns.results.log_arrays import MICROSECONDS
from importing.findings import confirmation, shortened

MAX_ROW_NUMBER_DIGITS = 3
EDITED, REUSED = "tickets-were-edited", "references-are-reused"
MOVED, STAY = "missing-failures-were-edited", "missing-failures-stay"
SHIFTED, NOT_SHIFTED = "failure-times-were-shifted", "shifted-failures-are-further"
ZONE_STEP, MAX_ZONE_SHIFT = int(HOUR * MICROSECONDS) // 4, 14 * int(HOUR * MICROSECONDS)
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


def pair_by_shift(pairs: FailurePairs) -> None:
    """An export in another time zone repeats no row, but moves them all by the same hours."""
    if NOT_SHIFTED in pairs.confirmed or not pairs.sent:
        return
    latest = max(failure.values.at for failure in pairs.logged)
    free = pairs.free_rows(estimated=False)
    rows = [(row, sent) for row, sent in free if sent.at <= latest + MAX_ZONE_SHIFT]
    if all(sent.at > latest for _row, sent in rows):  # The files only carry on.
        return
    candidates = pairs.free_failures_by(
        lambda values: (values.item, values.at % ZONE_STEP, values.at // MAX_ZONE_SHIFT)
    )
    by_shift: dict[int, dict[int, LoggedFailure]] = defaultdict(dict)
    for row, sent in rows:
        for offset in (-1, 0, 1):
            key = sent.item, sent.at % ZONE_STEP, sent.at // MAX_ZONE_SHIFT + offset
            for failure in candidates.get(key, ()):
                shift = sent.at - failure.values.at
                if abs(shift) <= MAX_ZONE_SHIFT and _may_be_copy(sent, failure):
                    by_shift[shift][row] = failure
    shift = max(by_shift, key=lambda each: len(by_shift[each]), default=0)
    # Summer time moves part of the year by one hour more.
    hour = 4 * ZONE_STEP
    found = by_shift[shift - hour] | by_shift[shift + hour] | by_shift[shift]
    if len(by_shift[shift]) < 2 or 2 * len(found) <= len(rows):
        return
    for row, failure in found.items():
        if pairs.is_free(failure):
            pairs.pair(row, failure, Ground.EDIT)
    if SHIFTED not in pairs.confirmed:
        message = _(
            "this failure is new, but lies %(hours)g h from that of %(item)s at %(at)s. Rows like "
            "this: %(count)d. If the files are in another time zone, set it. Otherwise, are they "
            "the same failures?"
        )
        row = min(by_shift[shift])
        values = {"hours": abs(shift) / hour, "count": len(found)}
        pairs.ask(
            row,
            "shifted",
            message % (pairs.describe(found[row].values) | values),
            confirmation(_("Yes: correct the logged failures"), SHIFTED),
            confirmation(_("No: they are further failures"), NOT_SHIFTED),
        )


def _may_be_copy(sent: FailureValues, failure: LoggedFailure) -> bool:
    old = failure.values
    two_tickets = sent.reference and old.reference
    two_causes = sent.description and old.description and sent.description != old.description
    return failure.is_imported_row and old.item == sent.item and not (two_tickets or two_causes)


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
        expected = failure.entry in repeated and old.at >= since
        return failure.is_imported_row and (expected or (old.item, old.at) in ends)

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
