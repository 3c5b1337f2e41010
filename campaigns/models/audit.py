from django.db import models

from accounts.models.chain import ChainEntry
from campaigns.models.campaign import Campaign


class AuditEntry(ChainEntry):
    """`changes` is a list of `campaigns.audit.rows.Change`."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="+", db_index=False)

    class Meta:
        ordering = ["sequence"]
        constraints = [
            models.UniqueConstraint(fields=["campaign", "sequence"], name="one_chain_each")
        ]

    @property
    def chain_name(self) -> str:
        return f"campaign {self.campaign_id}"
