from django.apps import apps
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from campaigns.models.base import MAX_TEXT_LENGTH, LogChange


class Correction(LogChange):
    """A change to a logged record, or its voiding, with the values before and after.

    Values are in the audit trail's form: ids for related records, microseconds for instants.
    """

    record_kind = models.CharField(max_length=40)
    record_id = models.BigIntegerField()
    subject = models.TextField()
    old = models.JSONField()
    new = models.JSONField()
    reason = models.TextField(_("reason"), max_length=MAX_TEXT_LENGTH)

    class Meta:
        verbose_name = _("correction")
        indexes = [models.Index(fields=["record_kind", "record_id"], name="correction_of")]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse("campaigns:correction", args=[self.campaign_id, self.pk])

    @property
    def voids(self) -> bool:
        return self.new.get("voided", False)

    @property
    def record_label(self) -> str:
        return str(apps.get_model("campaigns", self.record_kind)._meta.verbose_name)

    @property
    def adds(self) -> bool:
        """It brings in a new entry, which is void until then."""
        return self.old.get("voided", False)
