from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models.invitations import InvitationLink
from accounts.models.users import Role
from campaigns.models.base import CampaignRecord


class Invitation(CampaignRecord, InvitationLink):
    """An offer of a role in the campaign. `logged_by` made it."""

    role = models.CharField(_("role"), max_length=20, choices=Role)

    class Meta:
        verbose_name = _("invitation")

    def get_absolute_url(self) -> str:
        return reverse("campaigns:members", args=[self.campaign_id])
