"""Reversals are worked out from the audit trail. Only a party's acceptance of one is a record."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord
from campaigns.models.campaign import Campaign


class ReversalAcceptance(CampaignRecord):
    sequence = models.PositiveIntegerField(_("audit entry"))  # of the action that reversed
    reason = models.TextField(_("remarks"), blank=True, max_length=MAX_TEXT_LENGTH)

    class Meta:
        verbose_name = _("acceptance of a reversal")
        constraints = [
            models.UniqueConstraint(fields=["campaign", "sequence"], name="one_acceptance_each")
        ]

    def __str__(self) -> str:
        return gettext("Reversal at entry %d") % self.sequence


class ReplayCheckpoint(models.Model):
    """How far the trail has been replayed. It only saves time, and is no part of the record."""

    campaign = models.OneToOneField(Campaign, models.CASCADE, primary_key=True, related_name="+")
    length = models.PositiveIntegerField()  # of the trail
    signed = models.TextField()
