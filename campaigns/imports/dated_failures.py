"""Which of a file's dated failures the campaign has: at that very instant, or nearly."""

import numpy as np
from django.utils.translation import gettext as _

from analysis.clock import DAY, HOUR, dated_to_the_day
from campaigns.imports.failure_pairs import FailurePairs, Ground
from campaigns.imports.items import MAX_QUESTIONS
from campaigns.imports.logged_failures import FailureValues, LoggedFailure
from campaigns.results.log_arrays import MICROSECONDS
from importing.findings import confirmation

MAX_SECONDS_APART = HOUR
ALL_SAME, ALL_OTHER = "near-failures-are-the-same", "near-failures-are-others"


def pair_by_instant(pairs: FailurePairs) -> None:
    candidates = pairs.free_failures_by(lambda values: (values.item, values.at))
    for exact in (True, False):
        for row, sent in enumerate(pairs.sent):
            others = candidates.get((sent.item, sent.at), []) if row not in pairs.paired else []
            same = (each for each in others if pairs.is_free(each) and _same(sent, each, exact))
            if failure := next(same, None):
                others.remove(failure)  # so that a large count is not searched again and again
                pairs.pair(row, failure, Ground.INSTANT)


def _same(sent: FailureValues, failure: LoggedFailure, exact: bool) -> bool:
    references = {form.reference for form in failure.forms} - {""}
    if sent.reference and references:
        return sent.reference in references
    return not exact or any(sent.description == form.description for form in failure.forms)


def pair_by_nearness(pairs: FailurePairs) -> None:
    """A failure that was typed in seldom has the very minute of its ticket."""
    asked = []
    for row, failure in _near_pairs(pairs):
        same, other = (f"{word}-failure:{failure.pk}" for word in ("same", "another"))
        stated = {same, other} & pairs.confirmed or {ALL_SAME, ALL_OTHER} & pairs.confirmed
        if not stated & {other, ALL_OTHER}:
            pairs.pair(row, failure, Ground.NEARNESS)
        if not stated:
            asked.append((row, failure, same, other))
    message = _(
        "this failure of %(item)s at %(sent)s is close to one that the campaign has at %(at)s. "
        "Is it the same failure?"
    )
    for number, (row, failure, same, other) in enumerate(asked[:MAX_QUESTIONS]):
        answers = [
            confirmation(_("The same failure: count it once"), same),
            confirmation(_("Another failure: count both"), other),
        ]
        if number == 0 and len(asked) > MAX_QUESTIONS:
            answers += [
                confirmation(_("The same, in all %d such cases") % len(asked), ALL_SAME),
                confirmation(_("Another, in all %d such cases") % len(asked), ALL_OTHER),
            ]
        values = pairs.describe(failure.values) | {"sent": pairs.describe(pairs.sent[row])["at"]}
        pairs.ask(row, same, message % values, *answers)


def _near_pairs(pairs: FailurePairs) -> list[tuple[int, LoggedFailure]]:
    """Rows and failures of one item, within the hour or on the day that one of them names."""
    day = int(DAY * MICROSECONDS)
    candidates = pairs.free_failures_by(lambda values: (values.item, values.at // day))
    close = [
        (abs(sent.at - failure.values.at), row, failure)
        for row, sent in pairs.free_rows(estimated=False)
        for offset in (-1, 0, 1)
        for failure in candidates.get((sent.item, sent.at // day + offset), ())
        if _may_be_confused(sent, failure)
    ]
    earlier = [min(pairs.sent[row].at, failure.values.at) for _gap, row, failure in close]
    by_day = dated_to_the_day(np.array(earlier, np.float64) / MICROSECONDS, pairs.zones)
    found: dict[int, LoggedFailure] = {}
    taken = set()
    for (gap, row, failure), whole_day in sorted(
        zip(close, by_day.tolist(), strict=True), key=lambda each: each[0][:2]
    ):
        near = gap <= MAX_SECONDS_APART * MICROSECONDS or (whole_day and gap < day)
        if near and row not in found and failure.pk not in taken:
            found[row] = failure
            taken.add(failure.pk)
    return sorted(found.items(), key=lambda pair: pair[0])


def _may_be_confused(sent: FailureValues, failure: LoggedFailure) -> bool:
    """Two imported tickets with references of their own are two failures."""
    old = failure.values
    two_tickets = sent.reference and old.reference and not failure.typed_in
    return old.item == sent.item and old.span_start is None and not two_tickets
