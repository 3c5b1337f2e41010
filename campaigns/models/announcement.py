from django.db import models

from accounts.models.instants import InstantField
from campaigns.models.campaign import Campaign


class Announcement(models.Model):
    """What the members were last told by mail. It is no part of the record."""

    campaign = models.OneToOneField(Campaign, models.CASCADE, primary_key=True, related_name="+")
    verdicts = models.JSONField(default=dict)  # by requirement
    reversals_through = models.PositiveIntegerField(default=0)  # an audit entry
    reminded_at = InstantField(null=True)  # of sign-offs
