"""Correcting and voiding records. A supplier's change that could help it waits for approval."""

from collections.abc import Mapping
from copy import copy
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.users import Role
from campaigns.audit.ledger import Ledger, require_version
from campaigns.audit.rows import live_values, stored_value
from campaigns.audit.validation import validate
from campaigns.models import Correction
from campaigns.models.base import State, Voidable
from campaigns.services.correctable import CORRECTABLE
from campaigns.services.ledger_access import as_party_until_closed
from campaigns.services.proposals import deciding, settle, still_pending, submit
from plans.text import InputError


def correct(
    user: User,
    record: Voidable,
    values: Mapping[str, Any],
    *,
    reason: str,
    version: int | None = None,
) -> Correction:
    """Change fields of a record. The result's `is_pending` tells whether the change waits."""
    with as_party_until_closed(
        user, record.campaign, gettext_noop("correction entered"), reason
    ) as ledger:
        for name in values.keys() - set(CORRECTABLE[record.kind()].fields):
            raise InputError(_("“%s” cannot be corrected.") % name, field=name)
        return enter_correction(ledger, _editable(ledger, record, version), values, ledger.reason)


def void(user: User, record: Voidable, *, reason: str, version: int | None = None) -> Correction:
    with as_party_until_closed(
        user, record.campaign, gettext_noop("voiding entered"), reason
    ) as ledger:
        record = _editable(ledger, record, version)
        return enter_correction(ledger, record, {"voided": True}, ledger.reason)


def approve_correction(user: User, correction: Correction, *, reason: str) -> None:
    with deciding(user, correction, gettext_noop("correction approved"), reason) as ledger:
        correction = still_pending(ledger, correction)
        record = corrected_record(correction)
        before = {"voided": False} | correction.old
        if any(stored_value(getattr(record, name)) != value for name, value in before.items()):
            raise Conflict(_("The record has changed since this was proposed. Decline it."))
        corrected = _as_corrected(ledger, record, live_values(record, correction.new))
        _apply(ledger, record, {name: getattr(corrected, name) for name in correction.new})
        settle(ledger, correction, State.APPROVED)


def corrected_record(correction: Correction) -> Voidable:
    return CORRECTABLE[correction.record_kind].model.objects.get(pk=correction.record_id)


def enter_correction(
    ledger: Ledger,
    record: Voidable,
    values: Mapping[str, Any],
    reason: str,
    *,
    announce: bool = True,
) -> Correction:
    """Apply or propose a change to a current record, as one step of a service."""
    corrected = _as_corrected(ledger, record, values)
    names = (field.attname for field in record._meta.concrete_fields)
    checked = {name: getattr(corrected, name) for name in names}
    return enter_checked_correction(ledger, record, checked, reason, announce=announce)


def enter_checked_correction(
    ledger: Ledger,
    record: Voidable,
    values: Mapping[str, Any],
    reason: str,
    *,
    announce: bool = True,
) -> Correction:
    """The same, where the caller has checked the values with all else that it changes."""
    changed = [name for name, value in values.items() if value != getattr(record, name)]
    if not changed:
        raise InputError(_("Nothing was changed."))
    correction = Correction(
        record_kind=record.kind(),
        record_id=record.pk,
        subject=str(record),
        old={name: stored_value(getattr(record, name)) for name in changed},
        new={name: stored_value(values[name]) for name in changed},
        reason=reason,
    )
    by_administration = ledger.role == Role.ADMINISTRATION
    if not by_administration and not set(changed) <= set(CORRECTABLE[record.kind()].harmless):
        _require_no_other_pending(ledger, record)
        return submit(ledger, correction) if announce else ledger.add(correction)
    _apply(ledger, record, {name: values[name] for name in changed})
    correction.state, correction.decided_at = State.APPROVED, ledger.now
    correction.decided_by = ledger.user if by_administration else None
    return ledger.add(correction)


def propose_entry(ledger: Ledger, entry: Voidable, reason: str, *, announce: bool = True) -> None:
    """An entry that needs approval is stored void, and this correction brings it in."""
    enter_checked_correction(ledger, entry, {"voided": False}, reason, announce=announce)


def _editable(ledger: Ledger, record: Voidable, version: int | None) -> Voidable:
    record = ledger.current(record)
    require_version(record, version)
    if record.voided:
        raise Conflict(_("The record is void."))
    return record


def _require_no_other_pending(ledger: Ledger, record: Voidable) -> None:
    pending = ledger.records(Correction).filter(state=State.PROPOSED)
    if pending.filter(record_kind=record.kind(), record_id=record.pk).exists():
        raise Conflict(_("Another correction of this record awaits approval. Withdraw it first."))


def _as_corrected(ledger: Ledger, record: Voidable, values: Mapping[str, Any]) -> Voidable:
    """A checked copy of the record with the new values."""
    corrected = copy(record)
    for name, value in values.items():
        setattr(corrected, name, value)
    if tidy := CORRECTABLE[record.kind()].tidy:
        tidy(record, corrected)
    validate(corrected)
    CORRECTABLE[record.kind()].check(ledger.campaign, corrected)
    return corrected


def _apply(ledger: Ledger, record: Voidable, values: Mapping[str, Any]) -> None:
    ledger.change(record, **values)
    after_voiding = CORRECTABLE[record.kind()].after_voiding
    if record.voided and after_voiding:
        after_voiding(ledger, record)
