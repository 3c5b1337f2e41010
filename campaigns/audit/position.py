import json
from typing import NamedTuple

from django.db.models import Model

from campaigns.audit.rows import Change
from campaigns.models import AuditEntry, Campaign


class Position(NamedTuple):
    """A point of a campaign's trail. Its hash stands for every record as it then was."""

    campaign_id: int
    length: int
    head: str

    @classmethod
    def of(cls, campaign: Campaign) -> "Position":
        return cls(campaign.pk, campaign.audit_length, campaign.audit_head)

    def is_on_trail(self) -> bool:
        """False if it was rolled back, or is not yet committed, or the database was replaced."""
        entries = AuditEntry.objects.filter(campaign=self.campaign_id)
        return entries.filter(sequence=self.length, hash=self.head).exists()

    def ids_written_since(self, model: type[Model], *, at_most: int) -> set[int] | None:
        """Of the rows added, changed or removed, or None if there are more. No table is scanned."""
        label, ids = model._meta.label_lower, set[int]()
        later = AuditEntry.objects.filter(campaign=self.campaign_id, sequence__gt=self.length)
        texts = later.filter(changes__contains=f'"{label}"').values_list("changes", flat=True)
        for text in texts.iterator(chunk_size=10):
            changes: list[Change] = json.loads(text)
            for change in changes:
                if change["record"] == label:
                    ids.update(row[0] for row in change["new"] or change["old"] or ())
            if len(ids) > at_most:
                return None
        return ids
