"""Tests by failure simulation: the parts list, the draws made from it, and the trials."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.models.instants import InstantField
from analysis import trials
from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord, Voidable
from plans.simulation import schedule
from plans.simulation.duration import Activity


def _agreeing_member() -> Any:
    return models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")


class PartsList(CampaignRecord):
    """The latest list is the campaign's. None is edited, so an agreement is to exactly this one."""

    # Rows of part, family, component, failure rate, and pairs of failure mode and weight.
    rows = models.JSONField(_("components"))
    administration_agreed_by = _agreeing_member()
    administration_agreed_at = InstantField(null=True, blank=True)
    supplier_agreed_by = _agreeing_member()
    supplier_agreed_at = InstantField(null=True, blank=True)

    class Meta:
        verbose_name = _("parts list")
        ordering = ["pk"]

    def __str__(self) -> str:
        return gettext("Parts list")

    def get_absolute_url(self) -> str:
        return reverse("campaigns:parts", args=[self.campaign_id])

    def is_agreed_by(self, role: str) -> bool:
        return getattr(self, f"{role}_agreed_at", None) is not None

    @property
    def is_agreed(self) -> bool:
        return bool(self.administration_agreed_at and self.supplier_agreed_at)

    def components(self) -> tuple[schedule.Component, ...]:
        return tuple(
            schedule.Component(
                part, family, name, float(rate), tuple((m, float(w)) for m, w in modes)
            )
            for part, family, name, rate, modes in self.rows
        )


class ScheduleDraw(CampaignRecord):
    """The failures themselves are not stored: they follow from the list and the seed."""

    parts_list = models.ForeignKey(PartsList, models.PROTECT, related_name="+")
    count = models.PositiveIntegerField(_("failures to simulate"))
    seed = models.CharField(_("seed"), max_length=64)
    method_version = models.PositiveSmallIntegerField(default=schedule.VERSION)

    class Meta:
        verbose_name = _("draw")
        ordering = ["pk"]

    def __str__(self) -> str:
        return ngettext("Draw of %d failure", "Draw of %d failures", self.count) % self.count

    def get_absolute_url(self) -> str:
        return reverse("campaigns:simulation", args=[self.campaign_id])

    def for_analysis(self) -> schedule.Draw:
        return schedule.Draw(self.count, self.seed, self.method_version)


class Trial(Voidable):
    number = models.PositiveIntegerField(_("trial"))
    detected = models.BooleanField(_("detected"))
    units = models.PositiveIntegerField(_("units traced to"), null=True, blank=True)
    detection_minutes = models.FloatField(_("time to detect"), null=True, blank=True)
    localisation_minutes = models.FloatField(_("time to localise"), null=True, blank=True)
    repair_minutes = models.FloatField(_("time to repair"), null=True, blank=True)
    restoration_minutes = models.FloatField(_("time to restore service"), null=True, blank=True)
    remarks = models.TextField(_("remarks"), blank=True, max_length=MAX_TEXT_LENGTH)

    class Meta:
        verbose_name = _("trial")
        ordering = ["number", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["campaign", "number"], condition=models.Q(voided=False), name="one_trial"
            )
        ]

    def __str__(self) -> str:
        return gettext("Trial %d") % self.number

    def get_absolute_url(self) -> str:
        return reverse("campaigns:trial", args=[self.campaign_id, self.pk])

    def for_analysis(self) -> trials.Trial:
        minutes = {activity: getattr(self, name) for activity, name in DURATION_FIELDS.items()}
        timed = {activity: value for activity, value in minutes.items() if value is not None}
        return trials.Trial(self.number, self.detected, self.units, timed)


DURATION_FIELDS = {activity: f"{activity}_minutes" for activity in Activity}
RESULT_FIELDS = ("detected", "units", *DURATION_FIELDS.values(), "remarks")
