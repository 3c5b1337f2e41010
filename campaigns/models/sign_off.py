from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models.instants import InstantField
from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord


class SignOff(CampaignRecord):
    """A party's word that the log is complete and right through an instant, or that it is not."""

    through = InstantField(_("through"))
    dispute = models.TextField(_("what is wrong"), blank=True, max_length=MAX_TEXT_LENGTH)
    # What the log held through that instant, when the party spoke.
    total_time = models.FloatField(_("test time"))
    failures = models.PositiveIntegerField(_("relevant failures"))

    class Meta:
        verbose_name = _("sign-off")
        ordering = ["pk"]

    def __str__(self) -> str:
        return gettext("Dispute") if self.dispute else gettext("Sign-off")

    @property
    def real_time(self) -> float:
        """What a party can check against its own log. The factor froze before any sign-off."""
        return self.total_time / self.campaign.factor

    def get_absolute_url(self) -> str:
        return reverse("campaigns:sign-offs", args=[self.campaign_id])
