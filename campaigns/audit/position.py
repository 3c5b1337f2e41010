from typing import NamedTuple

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
