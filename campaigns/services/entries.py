"""Adding log entries, safely against retries."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns.audit.ledger import Ledger
from campaigns.audit.rows import stored_value
from campaigns.audit.subjects import counted_entries
from campaigns.audit.validation import validate
from campaigns.consent import Reason, changes_agreed_time
from campaigns.models import Campaign, Correction
from campaigns.services.corrections import propose_entries
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.log_rules import E
from plans.text import InputError


def log_many(
    user: User, campaign: Campaign, enter: Callable[..., E], rows: Sequence[Mapping[str, Any]]
) -> list[E]:
    """Log all the rows, in their order, or none. A refusal carries the position of its `row`."""
    entries = []
    with as_party_while_running(user, campaign, gettext_noop("entries logged")) as ledger:
        for position, values in enumerate(rows):
            try:
                entries.append(enter(ledger, **values))
            except InputError as error:
                error.row = position
                raise
        ledger.subject = counted_entries(len(rows))
    return entries


def earlier_delivery(ledger: Ledger, entry: E, compared: tuple[str, ...]) -> E | None:
    """The entry that already holds this reference, if it was sent with the same values."""
    validate(entry)
    if not entry.reference:
        return None
    holders = ledger.records(type(entry)).filter(reference=entry.reference, reference__gt="")
    sent = {name: stored_value(getattr(entry, name)) for name in compared}
    for holder in holders:
        first_sent = _as_first_logged(holder, compared)
        if sent.get("end", 0) is None and holder.version != holder.created_in:
            first_sent["end"] = None  # It was sent open, and the item has stopped since.
        if first_sent == sent:
            return holder
    if any(not holder.voided for holder in holders):
        message = _("The reference “%s” already belongs to an entry with other values.")
        raise Conflict(message % entry.reference, field="reference")
    return None


def add_entry(ledger: Ledger, entry: E, *, waits_because: str = "") -> E:
    """Add a checked period or reading. One that needs consent is void until it is approved."""
    entry.voided = True
    if changes_agreed_time(ledger.campaign, entry, {"voided": False}):
        waits_because = Reason.AGREED_TIME
    entry.voided = bool(waits_because)
    ledger.add(entry)
    if entry.voided:
        propose_entries(ledger, [entry], waits_because)
    return entry


def _as_first_logged(entry: E, names: tuple[str, ...]) -> dict[str, Any]:
    values = {name: stored_value(getattr(entry, name)) for name in names}
    corrections = Correction.objects.filter(record_kind=entry.kind(), record_id=entry.pk)
    for correction in corrections.order_by("-pk"):
        values |= correction.old
    return {name: values[name] for name in names}
