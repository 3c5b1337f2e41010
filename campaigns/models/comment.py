from django.apps import apps
from django.db import models
from django.utils.translation import gettext_lazy as _

from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord


class Purpose(models.TextChoices):
    COMMENT = "comment", _("Comment")
    REQUEST = "request", _("Request for more evidence")
    ANSWER = "answer", _("Answer")


class Comment(CampaignRecord):
    """Words about a failure or a proposal. It never changes, and no verdict depends on it."""

    record_kind = models.CharField(max_length=40)
    record_id = models.BigIntegerField()
    purpose = models.CharField(_("purpose"), max_length=20, choices=Purpose)
    text = models.TextField(_("comment"), max_length=MAX_TEXT_LENGTH)

    class Meta:
        verbose_name = _("comment")
        ordering = ["pk"]
        indexes = [models.Index(fields=["record_kind", "record_id"], name="comment_on")]

    def __str__(self) -> str:
        return str(self.record)

    def get_absolute_url(self) -> str:
        return f"{self.record.get_absolute_url()}#comment-{self.pk}"

    @property
    def record(self) -> CampaignRecord:
        return apps.get_model("campaigns", self.record_kind).objects.get(pk=self.record_id)
