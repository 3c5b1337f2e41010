"""Which of a file's readings and failures the campaign has already."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from analysis.log import FailureDetail, Integers
from campaigns.imports.existing_rows import ExistingRows, microseconds
from campaigns.models import Campaign, Failure, MeterReading
from campaigns.results.log_arrays import MICROSECONDS
from importing.layouts.records.rows import FailureRows, ReadingRows, Records

NEW = 0  # in place of a failure's id


def new_readings(readings: ReadingRows, existing: ExistingRows) -> ReadingRows:
    old = existing.log.readings
    if not len(readings):
        return readings
    states = existing.former_states(MeterReading, "at", "value", "reset")
    former = [(item, at / MICROSECONDS, value, reset) for _pk, (item, at, value, reset) in states]
    known = [np.column_stack([old.item, old.at, old.value, old.reset]), np.reshape(former, (-1, 4))]
    sent = np.column_stack([readings.item, readings.at, readings.value, readings.reset])
    rows = np.concatenate([*known, sent])
    # Sorted stably, an existing reading comes straight before its copy in the file.
    order = np.lexsort(rows.T)
    repeats = np.zeros(len(rows), np.bool_)
    repeats[order[1:]] = (rows[order[1:]] == rows[order[:-1]]).all(axis=1)
    return readings.take(~repeats[len(rows) - len(sent) :])


def matching_failures(failures: FailureRows, existing: ExistingRows) -> Integers:
    """For each row, the id of the failure that it repeats, or NEW. Each is matched only once."""
    candidates = _failures_by_moment(existing)
    ids = np.full(len(failures), NEW)
    moments = list(zip(failures.item.tolist(), microseconds(failures.at), strict=True))
    for exact in (True, False):
        for row, moment in enumerate(moments):
            others = candidates.get(moment, {}) if ids[row] == NEW else {}
            same = (pk for pk, old in others.items() if _same(failures.details[row], old, exact))
            if pk := next(same, NEW):
                ids[row] = pk
                del others[pk]
    return ids


def _failures_by_moment(existing: ExistingRows) -> dict[tuple, dict[int, FailureDetail]]:
    old = existing.log.failures
    found: dict[tuple, dict[int, FailureDetail]] = defaultdict(dict)
    moments = zip(old.item.tolist(), microseconds(old.at), strict=True)
    for moment, pk, detail in zip(moments, existing.failure_ids.tolist(), old.details, strict=True):
        found[moment][pk] = detail
    for pk, (item, at, reference, text) in existing.former_states(
        Failure, "at", "reference", "description"
    ):
        found[item, at][pk] = FailureDetail(description=text, reference=reference)
    return found


def _same(sent: FailureDetail, old: FailureDetail, exact: bool) -> bool:
    if sent.reference and old.reference:
        return sent.reference == old.reference
    return not exact or sent.description == old.description


def warn_of_reused_references(new: FailureRows, existing: ExistingRows, records: Records) -> None:
    old = existing.log.failures
    used = {(item, d.reference) for item, d in zip(old.item.tolist(), old.details, strict=True)}
    pairs = zip(new.item.tolist(), new.details, strict=True)
    reused = [bool(detail.reference) and (item, detail.reference) in used for item, detail in pairs]
    template = gettext_noop(
        "Failures with the item and reference of one logged at another time: %(count)d (first: "
        "%(place)s). Both will count. If it is one failure, correct its date in the campaign first."
    )
    records.warn(new.origin[np.array(reused, np.bool_)], "reused_references", template)


def with_agreed_consequences(new: FailureRows, campaign: Campaign, records: Records) -> FailureRows:
    """Spelled as the specification has them. If it has none, the column is of no concern."""
    agreed = {name.casefold(): name for name in campaign.consequences}
    details, unknown = new.details.copy(), {}
    for row, detail in enumerate(details):
        if detail.consequences:
            names = [agreed.get(name.casefold()) for name in detail.consequences]
            if agreed and None in names:
                unknown[row] = detail.consequences[names.index(None)]
            details[row] = replace(detail, consequences=tuple(dict.fromkeys(filter(None, names))))
    message = _("“%(other)s” is not among the consequences that the campaign specifies.")
    rows = np.array(list(unknown), np.int64)
    records.fault_with(new.take(rows), message, lambda index: unknown[rows[index]][:60])
    return replace(new, details=details)
