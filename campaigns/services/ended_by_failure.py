"""Failures that ended their item's period, as `end_period` does and as version 1.0.0 always did.

When such a failure changes, its period runs on again and the gap becomes the failure's own stop,
which then moves or goes with it.
"""

import json
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from campaigns.audit.ledger import Ledger
from campaigns.change_dates import STOP_COLUMNS
from campaigns.models import AuditEntry, Correction, Failure, Import, MeterReading, OperatingPeriod
from campaigns.models.base import State
from campaigns.services.proposals import settle


def ended_period(failure: Failure) -> OperatingPeriod | None:
    """The period that was ended by logging this failure, if it still ends there."""
    live = OperatingPeriod.objects.filter(item=failure.item_id, voided=False, amount=None)
    if failure.stopped or not (ending := {each.pk: each for each in live.filter(end=failure.at)}):
        return None
    campaign, entry = failure.campaign_id, failure.created_in
    # The entry of the action that is logging the failure is not written yet.
    logged = AuditEntry.objects.filter(campaign=campaign, sequence=entry).first()
    if logged is None or Import.objects.filter(campaign=campaign, created_in=entry).exists():
        return None
    approved = Correction.objects.filter(campaign=campaign, created_in=entry, state=State.APPROVED)
    ids = list(approved.filter(record_kind="operatingperiod").values_list("record_id", flat=True))
    for change in json.loads(logged.changes):
        if change["record"] == OperatingPeriod._meta.label_lower and change["old"]:
            ids += [row[0] for row in change["old"]]
    return next((ending[pk] for pk in ids if pk in ending), None)


def later_periods(period: OperatingPeriod) -> list[OperatingPeriod]:
    later = OperatingPeriod.objects.filter(item=period.item_id, voided=False, start__gte=period.end)
    return list(later.exclude(pk=period.pk).order_by("start", "pk"))


def change_failure(ledger: Ledger, failure: Failure, values: Mapping[str, Any]) -> None:
    """Set checked values, by column."""
    moves = not {"item_id", "at", "voided", *STOP_COLUMNS}.isdisjoint(values)
    ledger.change(failure, **(_as_own_stop(ledger, failure, values) if moves else values))


def _as_own_stop(ledger: Ledger, failure: Failure, values: Mapping[str, Any]) -> Mapping[str, Any]:
    """Undo the ending, and add the stop that stands for it to the failure's new values."""
    _drop_proposed_ending(ledger, failure)
    period = ended_period(failure)
    metered = MeterReading.objects.filter(item=failure.item_id, voided=False, at__gt=failure.at)
    if period is None or metered.exists():
        return values
    later, at = later_periods(period), values.get("at", failure.at)
    if period.quantity > 1:
        back = _refill_batch(ledger, period, later)
    else:
        back = later[0].start if later else None
        ledger.change(period, end=back)
    if back and back < at:
        return values
    was_replaced = values.get("replaced_by_id") is not None
    end = "swapped_back_at" if was_replaced else "restored_at"
    return {"stopped": True, end: back} | dict(values)


def _refill_batch(
    ledger: Ledger, ended: OperatingPeriod, later: list[OperatingPeriod]
) -> datetime | None:
    """Put the unit back into the periods that ran without it. Returns when it rejoined them."""
    without, previous, back = [], ended, None
    for period in later:
        if period.start != previous.end or period.quantity >= previous.quantity:
            back = period.start
            break
        without.append(previous := period)
    for period in without:
        ledger.change(period, quantity=period.quantity + 1)
    return back


def _drop_proposed_ending(ledger: Ledger, failure: Failure) -> None:
    periods = OperatingPeriod.objects.filter(item=failure.item_id).values("pk")
    proposed = ledger.records(Correction).filter(
        created_in=failure.created_in,
        record_kind=OperatingPeriod.kind(),
        record_id__in=periods,
        state=State.PROPOSED,
    )
    if not ledger.records(Import).filter(created_in=failure.created_in).exists():
        for correction in proposed:
            settle(ledger, correction, State.WITHDRAWN, announce=False)
