"""Who did what, from the audit trail: it keeps each name and role as they were at the time."""

import json
from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar

from campaigns.models import AuditEntry, Campaign
from campaigns.models.base import CampaignRecord, Proposal
from reports.proof_records import Act

R = TypeVar("R", bound=CampaignRecord)
ENTRIES_PER_QUERY = 500


def iso(instant: datetime) -> str:
    return instant.isoformat(timespec="seconds")


class Acts:
    """Fetches entries one by one, unless `load` or `loaded` has fetched many at once."""

    def __init__(self, campaign: Campaign) -> None:
        self._trail = AuditEntry.objects.filter(campaign=campaign)
        self._known: dict[int, Act] = {}

    def load(self, sequences: Iterable[int]) -> None:
        wanted = sorted(set(sequences) - self._known.keys())
        entries = self._trail.only("sequence", "actor_name", "role", "at")
        for start in range(0, len(wanted), ENTRIES_PER_QUERY):
            for entry in entries.filter(sequence__in=wanted[start : start + ENTRIES_PER_QUERY]):
                self._known[entry.sequence] = _act(entry)

    def loaded(self, records: Iterable[R]) -> list[R]:
        """The records, with the entries that made and last changed them fetched."""
        listed = list(records)
        self.load(number for each in listed for number in (each.created_in, each.version))
        return listed

    def of_entry(self, sequence: int) -> Act:
        if sequence not in self._known:
            self.load([sequence])
        return self._known[sequence]

    def entered(self, record: CampaignRecord) -> Act:
        return self.of_entry(record.created_in)

    def decided(self, proposal: Proposal) -> Act | None:
        """None while it is pending, or if it needed no approval. Deciding is its last change."""
        return self.of_entry(proposal.version) if proposal.decided_by_id else None

    def setting(self, record: CampaignRecord, field: str) -> Act:
        """The act that gave a field its value, where others may have changed the record since."""
        since = self._trail.filter(sequence__range=(record.created_in + 1, record.version))
        for entry in since.filter(changes__contains=f'"{field}"').reverse():
            for change in json.loads(entry.changes):
                is_of_field = change["record"] == record._meta.label_lower and (
                    field in change["fields"]
                )
                if is_of_field and any(row[0] == record.pk for row in change["old"] or ()):
                    return _act(entry)
        return self.entered(record)


def _act(entry: AuditEntry) -> Act:
    return Act(name=entry.person, role=entry.role, at=iso(entry.at))
