"""Which of a file's failures are new, and which correct one that the campaign has."""

from dataclasses import astuple, dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from analysis.log import Failures, Integers, Standing, Stops
from campaigns.imports import counted_failures, dated_failures, edited_failures
from campaigns.imports.existing_rows import ExistingRows
from campaigns.imports.failure_pairs import FailurePairs, Ground
from campaigns.imports.logged_failures import FailureValues, LoggedFailure
from campaigns.imports.stops import StopNews, stop_news
from campaigns.models import Campaign, Failure
from importing import Options
from importing.findings import Place
from importing.layouts.records.rows import FailureRows, Records

NEW = 0  # in place of a failure's id
MAX_EDITS = 500
MAX_COMPLETED = 5000
_CAUSE = ("description", "failure_type", "consequences")


class Edit(NamedTuple):
    row: int
    pk: int
    values: dict[str, Any]  # named and held as in FailureValues and `stops.Values`


@dataclass(frozen=True, eq=False)
class FailureChanges:
    rows: FailureRows  # all of the file's
    ids: Integers  # for each, the failure that it is, or NEW
    edits: list[Edit]
    completed: list[Edit]  # logged failures whose stop is only filled in
    matched: list[list[Any]]  # as `Import.matched_failures`

    @property
    def new(self) -> FailureRows:
        return self.rows.take(self.ids == NEW)

    @property
    def edited(self) -> FailureRows:
        return self.rows.take(np.array([edit.row for edit in self.edits], np.int64))


def failure_changes(
    rows: FailureRows,
    moved_ends: set[edited_failures.MovedEnd],
    existing: ExistingRows,
    records: Records,
    options: Options,
) -> FailureChanges:
    rows = _with_agreed_consequences(rows, existing.campaign, records)
    pairs = FailurePairs(rows, existing, records, options)
    dated_failures.pair_by_instant(pairs)
    edited_failures.pair_by_reference(pairs)
    dated_failures.pair_by_nearness(pairs)
    edited_failures.pair_by_shift(pairs)
    edited_failures.pair_by_absence(pairs, moved_ends)
    counted_failures.pair_counts(pairs)
    counted_failures.pair_with_estimates(pairs)
    ids, matched = np.full(len(rows), NEW), []
    for row, (failure, ground) in pairs.paired.items():
        ids[row], sent = failure.pk, pairs.sent[row]
        if ground is Ground.NEARNESS:
            matched.append([failure.pk, int(existing.item_ids[sent.item]), sent.at, sent.reference])
    rows = counted_failures.with_surplus_spread(rows, pairs)
    changes = FailureChanges(rows, ids, *_edits(pairs, rows), matched)
    _warn_of_reused_references(changes.new, pairs)
    _warn_of_dropped_failures(pairs)
    for written in (changes.new, changes.edited):
        _check_lengths(written, records)
    return changes


def failures_afterwards(old: Failures, new: Failures) -> Failures:
    """A class in a file is only a proposal, so every new failure counts."""
    stops = zip(astuple(old.stops), astuple(new.stops), strict=True)
    return Failures(
        item=np.concatenate([old.item, new.item]),
        at=np.concatenate([old.at, new.at]),
        standing=np.concatenate([old.standing, np.minimum(new.standing, Standing.PROPOSED)]),
        details=[*old.details, *new.details],
        estimated=np.concatenate([old.estimated, new.estimated]),
        stops=Stops(*map(np.concatenate, stops)),
    )


def _edits(pairs: FailurePairs, rows: FailureRows) -> tuple[list[Edit], list[Edit]]:
    """The corrections, and the stops that need none."""
    edits: list[Edit] = []
    completed: list[Edit] = []
    put_off, origins, stops = [], rows.origin, stop_news(rows, pairs)
    for row, (failure, ground) in sorted(pairs.paired.items()):
        values = {} if failure.voided else _news(pairs.sent[row], failure, ground)
        stop, fills_in = stops.get(row, StopNews({}, False))
        if fills_in and values.keys().isdisjoint(("item", "at")):
            if len(completed) < MAX_COMPLETED:
                completed.append(Edit(row, failure.pk, stop))
            else:
                put_off.append(row)
        else:
            values |= stop
        if values and (failure.awaits_correction or len(edits) == MAX_EDITS):
            put_off.append(row)
        elif values:
            edits.append(Edit(row, failure.pk, values))
    template = gettext_noop(
        "Rows that correct a logged failure: %(count)d (first: %(place)s). Each still counts once."
    )
    pairs.records.warn(origins[[edit.row for edit in edits]], "failures_corrected", template)
    template = gettext_noop(
        "Rows whose correction of a logged failure is put off, as another awaits approval or there "
        "are too many: %(count)d (first: %(place)s). Import the files again later."
    )
    pairs.records.warn(origins[put_off], "corrections_put_off", template)
    return edits, completed


def _news(sent: FailureValues, failure: LoggedFailure, ground: Ground) -> dict[str, Any]:
    """What the row says that the failure never had, so that an old row undoes no correction."""
    if ground is Ground.NEARNESS or sent.span_start is not None:
        return {}
    names = ["item", "at"]
    # What a person typed gives way only to the ticket that they named.
    if not failure.typed_in or (sent.reference and sent.reference == failure.values.reference):
        names += [name for name in _CAUSE if getattr(sent, name)]
    news = {
        name: getattr(sent, name)
        for name in names
        if all(_differ(getattr(sent, name), getattr(form, name)) for form in failure.forms)
    }
    if ground is Ground.DATING:
        news |= {"at": sent.at} | ({"reference": sent.reference} if sent.reference else {})
    return news


def _differ(one: Any, other: Any) -> bool:
    """Neither the order of consequences nor the spacing of a text is a change."""
    if isinstance(one, str):
        return one.split() != other.split()
    return set(one) != set(other) if isinstance(one, tuple) else one != other


def _warn_of_reused_references(new: FailureRows, pairs: FailurePairs) -> None:
    used = {(each.values.item, each.values.reference) for each in pairs.logged if not each.voided}
    rows = zip(new.item.tolist(), new.details, strict=True)
    reused = [bool(detail.reference) and (item, detail.reference) in used for item, detail in rows]
    template = gettext_noop(
        "New failures with the item and reference of a logged one: %(count)d (first: %(place)s). "
        "Both will count."
    )
    pairs.records.warn(new.origin[np.array(reused, np.bool_)], "reused_references", template)


def _warn_of_dropped_failures(pairs: FailurePairs) -> None:
    """A ticket that was deleted or cancelled at its source still counts here."""
    findings = pairs.records.findings
    repeated = {each.entry for each, _ground in pairs.paired.values() if each.is_imported_row}
    if not repeated:
        return
    since = min(sent.at for sent in pairs.sent)  # An export may drop its oldest rows.
    # A row that was left out for its state may be any of them, however old.
    has_void_tickets = any(notice.code == "void_tickets" for notice in findings.warnings)
    gone = [
        each.values
        for each in filter(pairs.is_free, pairs.logged)
        if each.is_imported_row and not each.awaits_correction
        if has_void_tickets or (each.entry in repeated and each.values.at >= since)
    ]
    if gone:
        template = gettext_noop(
            "Imported failures that these files no longer have, or leave out: %(count)d (latest: "
            "%(item)s at %(at)s). They still count. If they were cancelled at their source, void "
            "them or propose their exclusion."
        )
        latest = pairs.describe(max(gone, key=lambda values: values.at))
        findings.warn("failures_dropped", template, Place(), len(gone), **latest)


def _check_lengths(rows: FailureRows, records: Records) -> None:
    for name in ("description", "reference", "failure_type"):
        field: Any = Failure._meta.get_field(name)
        lengths = np.array([len(getattr(detail, name)) for detail in rows.details], np.int64)
        message = _("“%(name)s” has at most %(most)d characters.")
        values = {"name": field.verbose_name, "most": field.max_length}
        records.fault_with(rows.take(lengths > field.max_length), message % values, str)


def _with_agreed_consequences(
    new: FailureRows, campaign: Campaign, records: Records
) -> FailureRows:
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
