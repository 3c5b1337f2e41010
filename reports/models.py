from collections.abc import Iterable

from django.db import models
from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from campaigns.audit.milestones import REOPENED
from campaigns.models import AuditEntry, Comment, Statement
from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord


class ReportStage(models.TextChoices):
    INTERIM = "interim", _("Interim")
    FINAL = "final", _("Final")


class Language(models.TextChoices):
    ENGLISH = "en", _("English")
    FRENCH = "fr", _("French")


class Report(CampaignRecord):
    """An issued report. Triggers refuse any change to it. Lists should `defer("content")`."""

    number = models.CharField(_("number"), max_length=40, unique=True)
    stage = models.CharField(_("stage"), max_length=10, choices=ReportStage)
    language = models.CharField(_("language"), max_length=10, choices=Language)
    conclusion = models.CharField(_("conclusion"), max_length=10)
    replaces = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="replaced_by"
    )
    reason = models.TextField(_("reason"), blank=True, max_length=MAX_TEXT_LENGTH)
    # The last audit entry that the report covers.
    trail_length = models.PositiveIntegerField()
    trail_head = models.CharField(max_length=64)
    certificate_fingerprint = models.CharField(max_length=64)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)
    content = models.BinaryField()

    class Meta:
        verbose_name = _("report")
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("reports:list", args=[self.campaign_id])

    @property
    def successor(self) -> "Report | None":
        return getattr(self, "replaced_by", None)

    @property
    def is_behind(self) -> bool:
        """Whether the trail has entries that it does not cover.

        Its own issuing and comments change nothing, and the supplier's statements stand beside it.
        """
        uncovered = self.campaign.audit_length - self.trail_length - 1
        later = {"campaign": self.campaign, "created_in__gt": self.trail_length}
        counts = (model.objects.filter(**later).count() for model in (Statement, Comment))
        return uncovered > 0 and uncovered > sum(counts)


def reports_of(campaign_ids: Iterable[int]) -> models.QuerySet[Report]:
    """Reports with their neighbours and `reopened_since`, newest first, without anyone's bytes."""
    reopenings = AuditEntry.objects.filter(
        campaign=OuterRef("campaign"), sequence__gt=OuterRef("trail_length"), action=REOPENED
    )
    return (
        Report.objects.filter(campaign__in=campaign_ids)
        .annotate(reopened_since=Exists(reopenings))
        .select_related("campaign", "logged_by", "replaces", "replaced_by")
        .defer("content", "replaces__content", "replaced_by__content")
    )
