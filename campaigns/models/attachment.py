from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.models.instants import InstantField
from campaigns.models.base import CampaignRecord


class Attachment(CampaignRecord):
    """A file that supports a record. Lists should `defer("content")`."""

    record_kind = models.CharField(max_length=40)
    record_id = models.BigIntegerField()
    name = models.CharField(_("file name"), max_length=200)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    is_photo = models.BooleanField(_("shown as a photo"), default=False)
    content = models.BinaryField()

    class Meta:
        verbose_name = _("attachment")
        ordering = ["pk"]
        indexes = [models.Index(fields=["record_kind", "record_id"], name="attachment_of")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("campaigns:attachment", args=[self.campaign_id, self.pk])


class KeptFile(models.Model):
    """A file of a form that was refused, until it is sent again. It is no part of the record."""

    token = models.CharField(max_length=64, primary_key=True)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    kept_at = InstantField()
    field = models.CharField(max_length=40)
    name = models.CharField(max_length=200)
    size = models.PositiveIntegerField()
    thumbnail = models.TextField(blank=True)  # a data: address
    content = models.BinaryField()
