from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models.instants import InstantField
from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord


class Stance(models.TextChoices):
    AGREEMENT = "agreement", _("Agreement to the specification")
    COUNTERSIGNATURE = "countersignature", _("Countersignature")
    DISSENT = "dissent", _("Statement of dissent")


class Statement(CampaignRecord):
    """The supplier's word. It never changes: `campaigns.statements` works out whether it holds."""

    stance = models.CharField(_("stance"), max_length=20, choices=Stance)
    text = models.TextField(_("statement"), blank=True, max_length=MAX_TEXT_LENGTH)
    # Of the specification or the result. A dissent in a reopened campaign has no result to name.
    digest = models.CharField(_("digest"), max_length=64, blank=True)
    conclusion = models.CharField(_("conclusion"), max_length=10, blank=True)
    logs_complete_through = InstantField(_("logs complete through"), null=True, blank=True)
    closed_in = models.PositiveIntegerField(_("closed in entry"), null=True, blank=True)

    class Meta:
        verbose_name = _("supplier's statement")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.get_stance_display()

    def get_absolute_url(self) -> str:
        return reverse("campaigns:statements", args=[self.campaign_id])
