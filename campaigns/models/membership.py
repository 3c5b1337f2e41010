from django.db import models

from accounts.models import User
from accounts.models.users import Role
from campaigns.models.base import CampaignRecord


class Membership(CampaignRecord):
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)
    active = models.BooleanField(default=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["campaign", "user"], condition=models.Q(active=True), name="one_role_each"
            )
        ]

    def __str__(self) -> str:
        return self.user.name
