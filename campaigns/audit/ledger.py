"""The one way to write a campaign's records: locked, permitted, and entered in the trail."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby, islice
from typing import Any, TypeVar

from django.db import models, transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from accounts.languages import in_english
from accounts.models import User
from accounts.models.chain import compact_json
from campaigns import access, outbox
from campaigns.audit.bulk import insert_rows, refresh_statistics
from campaigns.audit.receipts import Receipts, owner_field
from campaigns.audit.rows import Change, Row, recorded_fields, stored_rows, stored_value
from campaigns.audit.validation import validate
from campaigns.models import AuditEntry, Campaign
from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord, Recorded
from campaigns.notifications import watch_verdicts
from plans.text import InputError

R = TypeVar("R", bound=CampaignRecord)
# A larger action is spread over consecutive entries, to bound the memory of writing and checking.
ROWS_PER_ENTRY = 5000


@contextmanager
def recording(
    user: User,
    campaign: Campaign,
    action: str,
    *,
    roles: Collection[str],
    statuses: Collection[str] = access.RUNNING,
    reason: str | None = None,
) -> Iterator["Ledger"]:
    """Open a transaction on a campaign, for a user in one of `roles`.

    `action` is a short English phrase, marked with `gettext_noop`. Giving `reason` makes it
    required. Read records afresh inside the block: those fetched before the lock may be stale.
    """
    with transaction.atomic():
        locked = lock_campaign(campaign.pk)
        role = access.membership_in(user, locked.pk, roles).role
        access.require_status(locked, statuses)
        ledger = Ledger(user, locked, role, action)
        if reason is not None:
            ledger.reason = required_reason(reason)
        with outbox.holding(ledger.receipts.outbox):
            yield ledger
        ledger.finish()
    for field in Campaign._meta.concrete_fields:
        setattr(campaign, field.attname, getattr(locked, field.attname))


@in_english()
def stored_name(record: Recorded) -> str:
    return str(record)


def lock_campaign(campaign_id: int) -> Campaign:
    return Campaign.objects.select_for_update(no_key=True).get(pk=campaign_id)


def required_reason(reason: str) -> str:
    if not reason.strip() or len(reason) > MAX_TEXT_LENGTH or "\0" in reason:
        raise InputError(_("Give a reason, in at most 10,000 characters."), field="reason")
    return reason.strip()


def require_version(record: Recorded, version: int | None) -> None:
    """Refuse an edit whose author saw an older state of the record."""
    if version is not None and version != record.version:
        raise Conflict(
            _("Someone changed this record in the meantime. Open it again to see their change.")
        )


class Ledger:
    """Writes records and notes their old and new values. `recording` hands it out."""

    def __init__(self, user: User, campaign: Campaign, role: str, action: str) -> None:
        self.user, self.campaign, self.role, self.action = user, campaign, role, action
        self.subject = ""  # in English; by default, the first record written
        self.reason = ""
        self.now = timezone.now()
        self.sequence = campaign.audit_length + 1
        self.receipts = Receipts()
        self._changes: list[Change] = []
        self._pending_rows = 0
        self._grown: set[type[Recorded]] = set()
        self._added: list[Recorded] = []  # not yet noted, so that many are read back at once

    def records(self, model: type[R]) -> QuerySet[R]:
        return model.objects.filter(campaign=self.campaign)

    def current(self, record: R) -> R:
        """The record as it is now. One of another campaign is not found."""
        found = self.records(type(record)).filter(pk=record.pk).first()
        if found is None:
            raise Http404
        return found

    def add(self, record: R) -> R:
        for name, value in self._provenance().items():
            setattr(record, name, value)
        record.campaign, record.logged_by = self.campaign, self.user
        if record.numbered:
            record.number = self._next_number(type(record))  # type: ignore[attr-defined]
        validate(record)
        models.Model.save(record, force_insert=True)
        self.note_added(record)
        return record

    def note_added(self, record: Recorded) -> None:
        self.subject = self.subject or stored_name(record)
        self._added.append(record)

    def change(self, record: Recorded, **values: Any) -> None:
        """Set fields of a current record. Equal values leave no trace."""
        before = {name: getattr(record, name) for name in values}
        for name, value in values.items():
            setattr(record, name, value)
        validate(record)
        after = {name: getattr(record, name) for name in values}
        if changed := {name: after[name] for name in values if after[name] != before[name]}:
            self.subject = self.subject or stored_name(record)
            self._update(_writable(record), changed)
            record.version = self.sequence

    def remove(self, record: CampaignRecord) -> None:
        """Delete a record of a draft. Once a campaign has started, nothing is deleted."""
        access.require_status(self.campaign, access.DRAFT)
        self.subject = self.subject or stored_name(record)
        self._note_additions()
        fields, row = recorded_fields(type(record)), _writable(record)
        self._note(type(record), fields, old=list(stored_rows(row, fields)), new=None)
        row.delete()

    def add_rows(self, model: type[R], columns: Sequence[str], rows: Iterable[Row]) -> None:
        """Insert many rows that the caller has checked; other fields take their defaults.

        Values are as stored: ids, microseconds for instants, and text for JSON.
        """
        if model.numbered:
            numbers = enumerate(rows, self._next_number(model))
            columns, rows = [*columns, "number"], ((*row, number) for number, row in numbers)
        shared = {
            field.attname: _column_value(field, field.get_default())
            for field in model._meta.concrete_fields
            if not field.primary_key and field.attname not in columns
        } | {name: stored_value(value) for name, value in self._provenance().items()}
        constants = tuple(shared.values())
        self._note_additions()
        last_id = model.objects.aggregate(last=models.Max("pk"))["last"] or 0
        insert_rows(model, [*columns, *shared], ((*row, *constants) for row in rows))
        entries_before = self.campaign.audit_length
        self._note_new(self.records(model).filter(pk__gt=last_id))
        if self.campaign.audit_length > entries_before:  # So it was thousands of rows.
            self._grown.add(model)

    def change_rows(self, records: QuerySet[R], **values: Any) -> None:
        """Give many records the same values, which the caller has checked."""
        ids = records.filter(campaign=self.campaign).order_by("pk").values_list("pk", flat=True)
        for chunk in _chunks(list(ids)):
            self._update(QuerySet(records.model).filter(pk__in=chunk), values)

    def finish(self) -> None:
        self._note_additions()
        self._append_entry()
        if self._grown:
            transaction.on_commit(lambda: refresh_statistics(self._grown), robust=True)
        if self.campaign.audit_length >= self.sequence:
            self.receipts.send(self)
            watch_verdicts(self.campaign)

    def _next_number(self, model: type[R]) -> int:
        """The campaign is locked, and nothing is deleted from it, so none is given twice."""
        return (self.records(model).aggregate(last=models.Max("number"))["last"] or 0) + 1

    def _provenance(self) -> dict[str, Any]:
        return {
            "campaign_id": self.campaign.pk,
            "version": self.sequence,
            "created_in": self.sequence,
            "logged_by_id": self.user.pk,
            "logged_as": str(self.role),
            "logged_at": self.now,
        }

    def _update(self, records: QuerySet[Any], values: dict[str, Any]) -> None:
        self._note_additions()
        names = (records.model._meta.get_field(name).attname for name in values)
        fields = ["id", "version", *names]
        old = self._before_change(records, fields)
        records.update(version=self.sequence, **values)
        self._note(records.model, fields, old=old, new=list(stored_rows(records, fields)))

    def _before_change(self, records: QuerySet[Any], fields: list[str]) -> list[Row]:
        """The rows as they are. The same query tells whose they are, for the receipts."""
        if (owner := owner_field(records.model)) is None:
            return list(stored_rows(records, fields))
        rows = list(stored_rows(records, [*fields, owner]))
        for party, count in Counter(row[-1] for row in rows).items():
            self.receipts.changed[party][records.model] += count
        return [row[:-1] for row in rows]

    def _note_additions(self) -> None:
        for model, records in groupby(self._added, type):
            for ids in _chunks(record.pk for record in records):
                self._note_new(QuerySet(model).filter(pk__in=ids))
        self._added = []

    def _note_new(self, records: QuerySet[Any]) -> None:
        fields = recorded_fields(records.model)
        for chunk in _chunks(stored_rows(records, fields)):
            self._note(records.model, fields, old=None, new=chunk)

    def _note(
        self, model: type[Recorded], fields: list[str], old: list[Row] | None, new: list[Row] | None
    ) -> None:
        self._changes.append(
            Change(record=model._meta.label_lower, fields=fields, old=old, new=new)
        )
        self._pending_rows += len(old or new or ())
        if self._pending_rows >= ROWS_PER_ENTRY:
            self._append_entry()

    def _append_entry(self) -> None:
        if not self._changes:
            return
        self.campaign.append(
            AuditEntry(
                campaign=self.campaign,
                at=self.now,
                actor=self.user,
                role=self.role,
                action=self.action,
                subject=self.subject,
                reason=self.reason,
                changes=compact_json(self._changes),
            )
        )
        self._changes, self._pending_rows = [], 0


def _writable(record: Recorded) -> QuerySet[Any]:
    return QuerySet(type(record)).filter(pk=record.pk)


def _column_value(field: Any, value: Any) -> Any:
    return compact_json(value) if isinstance(field, models.JSONField) else stored_value(value)


def _chunks(values: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(values)
    while chunk := list(islice(remaining, ROWS_PER_ENTRY)):
        yield chunk
