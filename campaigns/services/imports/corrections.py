"""What an imported file changes in the log, as corrections under the usual approvals."""

from datetime import datetime
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from accounts.models.instants import from_microseconds
from campaigns.audit.ledger import Ledger
from campaigns.consent import (
    Reason,
    changes_agreed_time,
)
from campaigns.imports.existing_rows import microseconds, or_none
from campaigns.imports.merge import Merge
from campaigns.models import Correction, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.base import State
from campaigns.services.corrections import (
    enter_checked_correction,
    enter_correction,
    propose_entries,
)
from campaigns.services.imports.stops import live_stop
from plans.text import InputError


def correct_batch_sizes(ledger: Ledger, merged: Merge) -> None:
    pending = ledger.records(Correction).filter(record_kind=Item.kind(), state=State.PROPOSED)
    for number in merged.grown.tolist():
        item = ledger.records(Item).get(pk=merged.existing.item_ids[number])
        if merged.may_alter or not pending.filter(record_id=item.pk).exists():
            values = {"quantity": int(merged.sizes[number])}
            reason = _("An imported file has more of its units running.")
            enter_correction(ledger, item, values, reason, hold=not merged.may_alter)


def correct_periods(ledger: Ledger, merged: Merge) -> None:
    rows = merged.periods.altering
    ids = merged.existing.period_ids[merged.periods.altered].tolist()
    ends, amounts, outgrown = (
        microseconds(rows.end),
        or_none(rows.amount),
        merged.outgrow_batches(rows),
    )
    for row, pk in enumerate(ids):
        values = {
            "end": _instant(ends[row]),
            "amount": amounts[row],
            "quantity": int(rows.quantity[row]),
            "relevant": bool(rows.relevant[row]),
        }
        place = merged.records.place(rows.origin[row])
        # Until the batch's new size is approved, such a period cannot be checked by itself.
        enter = enter_checked_correction if outgrown[row] else enter_correction
        period = ledger.records(OperatingPeriod).get(pk=pk)
        try:
            enter(ledger, period, values, _reason(place), hold=not merged.may_alter)
        except InputError as error:
            merged.records.findings.fault(place, str(error))
    merged.records.findings.raise_if_blocked()


def correct_failures(ledger: Ledger, merged: Merge) -> list[str]:
    """Returns why some were not corrected. Those stay as they are, and count once."""
    refusals = []
    for row, pk, news in merged.failures.edits:
        values: dict[str, Any] = dict(news)
        if "item" in news:
            name = list(merged.records.items)[news["item"]]
            values["item"] = ledger.records(Item).get(name=name, voided=False)
        if "at" in news:
            values["at"] = _instant(news["at"])
        if "consequences" in news:
            values["consequences"] = list(news["consequences"])
        place = merged.records.place(merged.failures.rows.origin[row])
        failure = ledger.records(Failure).get(pk=pk)
        try:
            values |= live_stop(ledger, failure, news)
            enter_correction(ledger, failure, values, _reason(place), hold=not merged.may_alter)
        except InputError as error:
            message = _("%(place)s: the logged failure was not corrected. %(cause)s")
            refusals.append(message % {"place": place, "cause": error})
    return refusals


def propose_void_entries(ledger: Ledger, model: type[OperatingPeriod | MeterReading]) -> None:
    """Those that this import has stored void."""
    added = model.objects.filter(campaign=ledger.campaign, created_in=ledger.sequence, voided=True)
    entries = added.select_related("item").order_by("pk")
    for reason, alike in groupby(entries, lambda entry: _why_it_waits(ledger, entry)):
        propose_entries(ledger, list(alike), reason)


def _why_it_waits(ledger: Ledger, entry: OperatingPeriod | MeterReading) -> str:
    if entry.quantity > entry.item.quantity:
        return Reason.OUTGROWS_BATCH
    if changes_agreed_time(ledger.campaign, entry, {"voided": False}):
        return Reason.AGREED_TIME
    return (
        Reason.BETWEEN_READINGS if isinstance(entry, MeterReading) else Reason.FOLLOWS_WAITING_END
    )


def _reason(place: object) -> str:
    return _("An imported file gives other values: %s.") % place


def _instant(stored: int | None) -> datetime | None:
    return None if stored is None else from_microseconds(stored)
