"""Taking back a whole import. A supplier's withdrawal waits, and so does any in agreed time."""

from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.users import Role
from analysis.breach import Bounds, breaches
from analysis.conflicts import CONTRADICTIONS
from analysis.log_rules import units_within_batches
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.audit.rows import in_chunks, live_values, stored_value
from campaigns.consent import changes_agreed_time
from campaigns.fleet.attributes import DETAIL_FIELDS
from campaigns.models import (
    Classification,
    Correction,
    Failure,
    Import,
    ImportWithdrawal,
    Item,
    MeterReading,
    OperatingPeriod,
)
from campaigns.models.base import State, Voidable
from campaigns.models.classification import IN_FORCE
from campaigns.results.log_arrays import read_log
from campaigns.services.correctable import CORRECTABLE
from campaigns.services.corrections import corrected_record
from campaigns.services.ended_by_failure import change_failure
from campaigns.services.item_details import write_details
from campaigns.services.proposals import deciding, settle, still_pending, submit

_ENTRIES = (OperatingPeriod, MeterReading, Failure)


def withdraw_import(user: User, record: Import, *, reason: str) -> ImportWithdrawal:
    """The result's `is_pending` tells whether the withdrawal waits for approval."""
    action = gettext_noop("withdrawal of an import entered")
    with recording(user, record.campaign, action, roles=access.PARTIES, reason=reason) as ledger:
        record = ledger.current(record)
        ledger.subject = record.name
        if record.withdrawn:
            raise Conflict(_("This import is already withdrawn."))
        if record.withdrawals.filter(state=State.PROPOSED).exists():
            raise Conflict(_("A withdrawal of this import already awaits approval."))
        withdrawal = ImportWithdrawal(target=record, description=ledger.reason)
        if ledger.role != Role.ADMINISTRATION or _reaches_agreed_time(ledger, record):
            return submit(ledger, withdrawal)
        undo_import(ledger, record)
        withdrawal.state, withdrawal.decided_at = State.APPROVED, ledger.now
        withdrawal.decided_by = user
        return ledger.add(withdrawal)


def approve_withdrawal(user: User, withdrawal: ImportWithdrawal, *, reason: str) -> None:
    action = gettext_noop("withdrawal of an import approved")
    with deciding(user, withdrawal, action, reason) as ledger:
        withdrawal = still_pending(ledger, withdrawal)
        ledger.subject = str(withdrawal)
        undo_import(ledger, withdrawal.target)
        settle(ledger, withdrawal, State.APPROVED)


def _reaches_agreed_time(ledger: Ledger, record: Import) -> bool:
    """Whether undoing it would change anything that both parties have signed off."""
    campaign, entry = ledger.campaign, record.created_in
    if campaign.agreed_through is None:
        return False
    undone: list[tuple[Voidable | None, dict[str, Any]]] = []
    for model in _ENTRIES:
        added = ledger.records(model).filter(created_in=entry, voided=False)
        first = added.order_by("start" if model is OperatingPeriod else "at").first()
        undone.append((first, {"voided": True}))
    for closed in in_chunks(OperatingPeriod, record.closed_periods):
        undone += [(period, {"end": None, "amount": None}) for period in closed]
    for correction in ledger.records(Correction).filter(created_in=entry, state=State.APPROVED):
        undone.append((corrected_record(correction), correction.old))
    undone += _completed_stops(ledger, record)
    return any(row and changes_agreed_time(campaign, row, values) for row, values in undone)


def undo_import(ledger: Ledger, record: Import) -> None:
    entry = record.created_in
    _drop_exclusions(ledger, entry)
    for correction in ledger.records(Correction).filter(created_in=entry, state__in=IN_FORCE):
        _take_back(ledger, correction)
    for failure, stop in _completed_stops(ledger, record):
        change_failure(ledger, failure, live_values(failure, stop))
    for model in _ENTRIES:
        ledger.change_rows(model.objects.filter(created_in=entry, voided=False), voided=True)
    unused = Item.objects.filter(created_in=entry, voided=False)
    for model in _ENTRIES:
        unused = unused.exclude(Exists(model.objects.filter(item=OuterRef("pk"), voided=False)))
    unused = unused.exclude(
        Exists(Failure.objects.filter(replaced_by=OuterRef("pk"), voided=False))
    )
    ledger.change_rows(unused, voided=True)
    _reopen_periods(ledger, record)
    _restore_details(ledger, record)
    ledger.change(record, withdrawn=True)
    log, _failure_ids = read_log(ledger.campaign, timezone.now().timestamp())
    for breach in breaches(log, (*CONTRADICTIONS, units_within_batches), Bounds()):
        message = _("Later entries rest on this import. Withdraw or void those first. (%s)")
        raise Conflict(message % breach.text(log, Bounds()))


def _completed_stops(ledger: Ledger, record: Import) -> list[tuple[Failure, dict[str, Any]]]:
    """Those that are still as the import left them, each with its earlier values."""
    live = ledger.records(Failure).filter(voided=False)
    failures = live.in_bulk([pk for pk, _old, _new in record.completed_stops])
    return [
        (failures[pk], old)
        for pk, old, new in reversed(record.completed_stops)
        if pk in failures and all(stored_value(getattr(failures[pk], n)) == new[n] for n in new)
    ]


def _drop_exclusions(ledger: Ledger, entry: int) -> None:
    in_force = ledger.records(Classification).filter(state__in=IN_FORCE)
    pending = in_force.filter(state=State.PROPOSED)
    for proposal in pending.filter(Q(created_in=entry) | Q(failure__created_in=entry)):
        settle(ledger, proposal, State.WITHDRAWN, announce=False)
    resting = in_force.filter(primary__created_in=entry, failure__voided=False)
    if resting.exclude(failure__created_in=entry).exists():
        raise Conflict(_("An exclusion rests on a failure of this import. Revoke it first."))


def _reopen_periods(ledger: Ledger, record: Import) -> None:
    """Those that the import closed, unless someone has corrected them since."""
    since = ledger.records(Correction).filter(
        record_kind=OperatingPeriod.kind(), state=State.APPROVED, version__gt=record.created_in
    )
    for closed in in_chunks(OperatingPeriod, record.closed_periods):
        untouched = closed.filter(voided=False).exclude(pk__in=since.values("record_id"))
        ledger.change_rows(untouched, end=None, amount=None)


def _restore_details(ledger: Ledger, record: Import) -> None:
    """The sites, attributes and marks that it changed, but for those changed again since."""
    changes = {pk: (old, new) for pk, old, new in record.changed_items}
    restored = {}
    for items in in_chunks(Item, list(changes)):
        for now in items.values("pk", *DETAIL_FIELDS):
            old, new = changes[now["pk"]]
            restored[now["pk"]] = {n: old[n] if now[n] == new[n] else now[n] for n in DETAIL_FIELDS}
    write_details(ledger, restored)


def _take_back(ledger: Ledger, correction: Correction) -> None:
    if correction.is_pending:
        settle(ledger, correction, State.WITHDRAWN, announce=False)
        return
    record = corrected_record(correction)
    if all(stored_value(getattr(record, name)) == new for name, new in correction.new.items()):
        CORRECTABLE[record.kind()].change(ledger, record, live_values(record, correction.old))
        settle(ledger, correction, State.REVOKED, announce=False)
        if isinstance(record, Failure) and not record.voided:  # its item or exclusion may object
            CORRECTABLE[record.kind()].check(ledger.campaign, record)
