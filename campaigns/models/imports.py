"""Files on their way into a campaign, and the record of those that went in."""

import zlib

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.models.instants import InstantField
from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord, LogChange


class Import(CampaignRecord):
    """The records that it added are those with the same `created_in`."""

    name = models.CharField(_("files"), max_length=200)
    choices = models.JSONField(_("how the files were read"))
    signatures = models.JSONField(_("kinds of table"))  # by which the choices are remembered
    counts = models.JSONField(_("records"))
    warnings = models.JSONField(_("warnings"), default=list, blank=True)
    closed_periods = models.JSONField(_("periods closed"), default=list, blank=True)  # ids
    # Rows that the sender said were failures logged already, so that a later file need not ask:
    # the failure's id, then the row's item id, instant and reference.
    matched_failures = models.JSONField(_("rows matched to failures"), default=list, blank=True)
    # Logged failures whose stop it filled in: the id, then the stop before and after.
    completed_stops = models.JSONField(_("stops completed"), default=list, blank=True)
    # Items whose site, attributes or marks it changed: the id, the old values and the new ones.
    changed_items = models.JSONField(_("items changed"), default=list, blank=True)
    withdrawn = models.BooleanField(_("withdrawn"), default=False)

    class Meta:
        verbose_name = _("import")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("campaigns:import", args=[self.campaign_id, self.pk])


class ImportFile(CampaignRecord):
    """A source file, as it was sent. Lists should `defer("packed")`."""

    source_of = models.ForeignKey(Import, models.PROTECT, related_name="files")
    name = models.CharField(_("file name"), max_length=200)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    packed = models.BinaryField()  # by zlib

    class Meta:
        verbose_name = _("imported file")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("campaigns:import-file", args=[self.campaign_id, self.pk])

    @property
    def content(self) -> bytes:
        return zlib.decompress(self.packed)


class ImportWithdrawal(LogChange):
    target = models.ForeignKey(Import, models.PROTECT, related_name="withdrawals")
    description = models.TextField(_("reason"), max_length=MAX_TEXT_LENGTH)

    class Meta:
        verbose_name = _("withdrawal of an import")

    def __str__(self) -> str:
        return self.target.name

    def get_absolute_url(self) -> str:
        return reverse("campaigns:import", args=[self.campaign_id, self.target_id])

    @classmethod
    def listed(cls) -> models.QuerySet["ImportWithdrawal"]:
        return super().listed().select_related("target").defer("target__closed_periods")


class UploadStage(models.TextChoices):
    CHECKING = "checking", _("Being checked")
    BLOCKED = "blocked", _("Needs your attention")
    READY = "ready", _("Ready to import")
    IMPORTING = "importing", _("Being imported")
    DONE = "done", _("Done")


WORKING = (UploadStage.CHECKING, UploadStage.IMPORTING)


class Upload(models.Model):
    """One person's files before they are imported. No verdict rests on it, so it is not audited."""

    campaign = models.ForeignKey("campaigns.Campaign", models.PROTECT, related_name="+")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    created_at = InstantField(default=timezone.now)
    is_long = models.BooleanField()  # left to the worker
    stage = models.CharField(max_length=20, choices=UploadStage, default=UploadStage.CHECKING)
    # Rises with each request, so that the work for an earlier one is dropped.
    revision = models.PositiveIntegerField(default=0)
    task_id = models.CharField(max_length=64, blank=True)
    choices = models.JSONField(null=True)  # null: as remembered, once the tables are known
    remembered_from = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+")
    preview = models.JSONField(default=dict)
    result = models.ForeignKey(Import, models.PROTECT, null=True, related_name="+")

    def get_absolute_url(self) -> str:
        return reverse("campaigns:upload", args=[self.campaign_id, self.pk])

    @property
    def is_working(self) -> bool:
        return self.stage in WORKING


class UploadFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.CharField(max_length=200)
    packed = models.BinaryField()  # by zlib

    class Meta:
        ordering = ["pk"]
