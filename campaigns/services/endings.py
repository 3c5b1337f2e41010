"""Ending open periods, as a step of stopping items, logging a failure or importing."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from campaigns.audit.ledger import Ledger
from campaigns.audit.rows import in_chunks
from campaigns.consent import (
    Reason,
    is_backdated_ending,
    waiting_endings,
)
from campaigns.models import Campaign, Correction, OperatingPeriod
from campaigns.models.base import State
from campaigns.services.corrections import add_corrections, new_correction

Ending = tuple[OperatingPeriod, Mapping[str, Any]]


def end_periods(ledger: Ledger, periods: QuerySet[OperatingPeriod], at: datetime) -> set[int]:
    """Returns the ids of those whose ending waits for approval."""
    endings = [(period, {"end": at}) for period in periods.select_related("item")]
    waiting = waiting_endings(ledger.campaign, ledger.role, endings)
    if waiting:
        unproposed = waiting.keys() - pending_period_changes(ledger.campaign).keys()
        proposed = [each for each in endings if each[0].pk in unproposed]
        corrections = [new_correction(*each, waiting[each[0].pk]) for each in proposed]
        add_corrections(ledger, corrections, State.PROPOSED)
    ended = [each for each in endings if each[0].pk not in waiting]
    for chunk in in_chunks(OperatingPeriod, [period.pk for period, _values in ended]):
        ledger.change_rows(chunk, end=at)
    record_backdated(ledger, ended)
    return set(waiting)


def record_backdated(ledger: Ledger, endings: Sequence[Ending]) -> None:
    """Each period is as it was before its ending."""
    reason = Reason.BACKDATED_ENDING
    corrections = [
        new_correction(period, values, reason)
        for period, values in endings
        if is_backdated_ending(period, values["end"], ledger.role, ledger.now)
    ]
    add_corrections(ledger, corrections, State.APPROVED)


def pending_period_changes(campaign: Campaign) -> dict[int, dict[str, Any]]:
    """The proposed values, by period."""
    pending = Correction.objects.filter(
        campaign=campaign, record_kind=OperatingPeriod.kind(), state=State.PROPOSED
    )
    return dict(pending.values_list("record_id", "new"))
