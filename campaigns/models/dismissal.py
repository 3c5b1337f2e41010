from django.db import models

from accounts.models import User
from campaigns.models.campaign import Campaign


class Dismissal(models.Model):
    """A notice that one person has taken off their home page. It is no part of the record."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    campaign = models.ForeignKey(Campaign, models.CASCADE, related_name="+")
    sequence = models.PositiveIntegerField()  # the audit entry that gave rise to the notice

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "campaign", "sequence"], name="dismissed_once")
        ]
