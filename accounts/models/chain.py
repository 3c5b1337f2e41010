"""Hash chains, shared by the installation's events and each campaign's audit trail."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models.instants import InstantField, to_microseconds
from accounts.models.users import User

CHAIN_FORMAT = 1
NO_HASH = "0" * 64
# A name may hold " <", and so may an address within its quotes.
_ACTOR_NAME = re.compile(r'(.*) <([^<"]*|"(?:[^"\\]|\\.)*"@[^<"]*)>', re.DOTALL)


class ChainEntry(models.Model):
    """One link. Database triggers refuse to update or delete it."""

    format = models.PositiveSmallIntegerField(default=CHAIN_FORMAT)
    sequence = models.PositiveIntegerField()
    at = InstantField(default=timezone.now)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    actor_name = models.TextField()
    role = models.CharField(max_length=20, blank=True)
    action = models.CharField(max_length=100)  # an English phrase, translated when shown
    subject = models.TextField(blank=True)
    reason = models.TextField(blank=True)
    changes = models.TextField(default="[]")  # JSON, kept as text so that its bytes never change
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        abstract = True

    @property
    def chain_name(self) -> str:
        raise NotImplementedError

    @property
    def person(self) -> str:
        return name_and_address(self.actor_name)[0]

    def computed_hash(self) -> str:
        content = [
            self.format,
            self.chain_name,
            self.sequence,
            to_microseconds(self.at),
            self.actor_id,
            self.actor_name,
            self.role,
            self.action,
            self.subject,
            self.reason,
            hashlib.sha256(self.changes.encode()).hexdigest(),
            self.previous_hash,
        ]
        return hashlib.sha256(compact_json(content).encode()).hexdigest()


class ChainHead(models.Model):
    """Where a chain ends, so that removing its last entries shows. Writers lock this row."""

    audit_length = models.PositiveIntegerField(default=0)
    audit_head = models.CharField(max_length=64, default=NO_HASH)

    class Meta:
        abstract = True

    def append(self, entry: ChainEntry) -> None:
        entry.actor_name = f"{entry.actor.name} <{entry.actor.email}>" if entry.actor else ""
        entry.sequence = self.audit_length + 1
        entry.previous_hash = self.audit_head
        entry.hash = entry.computed_hash()
        entry.save(force_insert=True)
        self.audit_length, self.audit_head = entry.sequence, entry.hash
        models.QuerySet(type(self)).filter(pk=self.pk).update(
            audit_length=self.audit_length, audit_head=self.audit_head
        )

    def chain_faults(self, entries: Iterable[ChainEntry]) -> Iterator[str]:
        """Describe each break in `entries`, which come in order of sequence."""
        length, head = 0, NO_HASH
        for entry in entries:
            if entry.sequence != length + 1:
                yield _missing(length + 1, entry.sequence - 1)
            elif entry.previous_hash != head:
                yield _("entry %d does not follow from the one before it") % entry.sequence
            if entry.hash != entry.computed_hash():
                yield _("entry %d was altered") % entry.sequence
            length, head = entry.sequence, entry.hash
        if length < self.audit_length:
            yield _missing(length + 1, self.audit_length)
        elif (length, head) != (self.audit_length, self.audit_head):
            yield _("the last entry is not the one on record")


def name_and_address(actor_name: str) -> tuple[str, str]:
    found = _ACTOR_NAME.fullmatch(actor_name)
    return (found[1], found[2]) if found else ("", "")


def compact_json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)


def _missing(first: int, last: int) -> str:
    if first == last:
        return _("entry %d was removed") % first
    return _("entries %(first)d to %(last)d were removed") % {"first": first, "last": last}
