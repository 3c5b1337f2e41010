"""Correcting and voiding records. A change that needs consent waits for the other party."""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.chain import compact_json
from accounts.models.users import Role
from campaigns.audit.ledger import Ledger, require_version, stored_name
from campaigns.audit.rows import live_values, stored_value
from campaigns.audit.validation import validate
from campaigns.consent import changes_agreed_time
from campaigns.models import Correction
from campaigns.models.base import State, Voidable
from campaigns.notifications import announce_proposal
from campaigns.services.correctable import CORRECTABLE
from campaigns.services.ledger_access import as_party_until_closed
from campaigns.services.proposals import deciding, made_together, settle, still_pending, submit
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


def approve_correction(
    user: User, correction: Correction, *, reason: str, together: bool = False
) -> None:
    """`together` also approves the pending corrections that came from the same action."""
    with deciding(user, correction, gettext_noop("correction approved"), reason) as ledger:
        correction = still_pending(ledger, correction)
        for each in made_together(correction) if together else [correction]:
            apply_correction(ledger, each)
            settle(ledger, each, State.APPROVED, announce=each == correction)


def apply_correction(ledger: Ledger, correction: Correction) -> None:
    record = corrected_record(correction)
    before = {"voided": False} | correction.old
    if any(stored_value(getattr(record, name)) != value for name, value in before.items()):
        raise Conflict(_("%s has changed since this was proposed. Decline it.") % record)
    corrected = _as_corrected(ledger, record, live_values(record, correction.new))
    _apply(ledger, record, {name: getattr(corrected, name) for name in correction.new})


def corrected_record(correction: Correction) -> Voidable:
    return CORRECTABLE[correction.record_kind].model.objects.get(pk=correction.record_id)


def enter_correction(
    ledger: Ledger, record: Voidable, values: Mapping[str, Any], reason: str, *, hold: bool = False
) -> Correction:
    """Apply or propose a change to a current record, as one step of a service."""
    corrected = _as_corrected(ledger, record, values)
    names = (field.attname for field in record._meta.concrete_fields)
    checked = {name: getattr(corrected, name) for name in names}
    return enter_checked_correction(ledger, record, checked, reason, hold=hold)


def enter_checked_correction(
    ledger: Ledger,
    record: Voidable,
    values: Mapping[str, Any],
    reason: str,
    *,
    hold: bool = False,
) -> Correction:
    """The same, where the caller has checked the values with all else that it changes.

    `hold` makes the administration's change wait as a supplier's would.
    """
    correction = new_correction(record, values, reason)
    if not correction.new:
        raise InputError(_("The values are the same as before. Change at least one."))
    changed = {name: values[name] for name in correction.new}
    by_administration = ledger.role == Role.ADMINISTRATION
    is_harmless = set(changed) <= set(CORRECTABLE[record.kind()].harmless)
    may_alter = by_administration and not hold
    if not is_harmless and (not may_alter or changes_agreed_time(ledger.campaign, record, changed)):
        _require_no_other_pending(ledger, record)
        return ledger.add(correction) if _proposed(ledger).exists() else submit(ledger, correction)
    _apply(ledger, record, changed)
    correction.state, correction.decided_at = State.APPROVED, ledger.now
    correction.decided_by = ledger.user if by_administration else None
    return ledger.add(correction)


def new_correction(record: Voidable, values: Mapping[str, Any], reason: str) -> Correction:
    changed = [name for name, value in values.items() if value != getattr(record, name)]
    return Correction(
        record_kind=record.kind(),
        record_id=record.pk,
        subject=stored_name(record),
        old={name: stored_value(getattr(record, name)) for name in changed},
        new={name: stored_value(values[name]) for name in changed},
        reason=str(reason),
    )


def add_corrections(ledger: Ledger, corrections: Sequence[Correction], state: State) -> None:
    """Store many at once: proposed ones, or the record of changes that needed no approval."""
    if not corrections:
        return
    is_news = state == State.PROPOSED and not _proposed(ledger).exists()
    decided_at = stored_value(ledger.now) if state == State.APPROVED else None
    columns = ("record_kind", "record_id", "subject", "reason", "old", "new", "state", "decided_at")
    rows = (
        (c.record_kind, c.record_id, c.subject, c.reason, *map(compact_json, (c.old, c.new)))
        for c in corrections
    )
    ledger.add_rows(Correction, columns, ((*row, str(state), decided_at) for row in rows))
    if is_news:
        announce_proposal(_proposed(ledger).earliest("pk"))


def propose_entries(ledger: Ledger, entries: Sequence[Voidable], reason: str) -> None:
    """An entry that needs approval is stored void, and its correction brings it in."""
    corrections = [new_correction(entry, {"voided": False}, reason) for entry in entries]
    add_corrections(ledger, corrections, State.PROPOSED)


def _proposed(ledger: Ledger) -> QuerySet[Correction]:
    """By this action so far. Only the first is announced: one message stands for them all."""
    return ledger.records(Correction).filter(created_in=ledger.sequence, state=State.PROPOSED)


def _editable(ledger: Ledger, record: Voidable, version: int | None) -> Voidable:
    record = ledger.current(record)
    require_version(record, version)
    if record.voided:
        raise Conflict(_("This entry is void, so it cannot be changed."))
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
    CORRECTABLE[record.kind()].change(ledger, record, values)
