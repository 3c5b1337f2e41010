from zoneinfo import ZoneInfo

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.models import Organisation
from accounts.models.chain import ChainHead
from accounts.models.instants import InstantField
from analysis.time_zones import named_zone
from campaigns.models.base import MAX_TEXT_LENGTH, Recorded
from plans.acceleration import Acceleration
from plans.units import seconds_per

# The settings that freeze at the start, with the requirements.
SPECIFICATION = (
    "equipment",
    "time_zone",
    "unit",
    "repairable",
    "validity_test",
    "confidence",
    "further_classes",
    "consequences",
    "acceleration",
)


class Status(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("campaign status", "Draft")
    RUNNING = "running", pgettext_lazy("campaign status", "Running")
    CLOSED = "closed", pgettext_lazy("campaign status", "Closed")


class ValidityTest(models.TextChoices):
    PREFERRED = "preferred", _("The preferred test, at any number of failures")
    INTERVALS = "intervals", _("The test by intervals, once there are 30 failures")


class Campaign(Recorded, ChainHead):
    name = models.CharField(_("name"), max_length=200)
    equipment = models.CharField(_("equipment type"), max_length=200)
    description = models.TextField(_("description"), blank=True, max_length=MAX_TEXT_LENGTH)
    administration = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    supplier = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    time_zone = models.CharField(_("time zone"), max_length=64, default="UTC")
    unit = models.CharField(_("unit"), max_length=30, default="h")
    repairable = models.BooleanField(_("repairable"), default=True)
    validity_test = models.CharField(
        _("test of a constant failure rate"),
        max_length=20,
        choices=ValidityTest,
        default=ValidityTest.PREFERRED,
    )
    confidence = models.FloatField(_("confidence level"), default=0.8)
    # Name to definition. Both are part of the specification, and freeze with the plan.
    further_classes = models.JSONField(_("further non-relevant classes"), default=dict, blank=True)
    consequences = models.JSONField(_("consequences"), default=list, blank=True)
    # An `Acceleration` as JSON, or empty.
    acceleration = models.JSONField(_("acceleration factor"), default=dict, blank=True)
    is_made_up = models.BooleanField(default=False)

    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    started_at = InstantField(null=True, blank=True)
    counts_from = InstantField(_("test begins"), null=True, blank=True)
    logs_complete_through = InstantField(_("logs complete through"), null=True, blank=True)
    # The earlier of the two parties' sign-offs. Kept here, so that logging needs no query for it.
    agreed_through = InstantField(_("agreed through"), null=True, blank=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("campaigns:overview", args=[self.pk])

    @property
    def zone(self) -> ZoneInfo:
        return named_zone(self.time_zone)

    @property
    def agreed_acceleration(self) -> Acceleration | None:
        return Acceleration.from_json(self.acceleration) if self.acceleration else None

    @property
    def factor(self) -> float:
        """Equivalent time over real time: 1 unless the test is accelerated."""
        return self.acceleration.get("factor", 1.0)

    @property
    def unit_seconds(self) -> float | None:
        """The length of the unit, or None for distance, cycles and the like."""
        return seconds_per(self.unit)
