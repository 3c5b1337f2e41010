from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from analysis import requirement as analysed
from campaigns.models.base import CampaignRecord


class Characteristic(models.TextChoices):
    GLOBAL_FAILURE_RATE = "global_failure_rate", _("Global failure rate (MTBF)")
    FUNCTIONAL_FAILURE_RATE = "functional_failure_rate", _("Functional failure rate")
    COMPLETE_UNAVAILABILITY = "complete_unavailability", _("Complete unavailability")
    PARTIAL_UNAVAILABILITY = "partial_unavailability", _("Partial unavailability")
    DETECTION_PROBABILITY = "detection_probability", _("Detection probability")
    LOCALISATION_EFFICIENCY = "localisation_efficiency", _("Localisation efficiency")
    MEAN_DURATION = "mean_duration", _("Mean duration")


class Method(models.TextChoices):
    FIELD_DATA = "field_data", _("Field data")
    SIMULATION = "simulation", _("Failure simulation")
    PREDICTION = "prediction", _("Prediction")


class Requirement(CampaignRecord):
    title = models.CharField(_("title"), max_length=200)
    characteristic = models.CharField(_("characteristic"), max_length=40, choices=Characteristic)
    method = models.CharField(_("method"), max_length=20, choices=Method)
    # The whole versioned plan: the specified value, and the boundaries or criteria.
    plan = models.JSONField(_("plan"))
    # For a functional failure rate, the consequences that make a failure count.
    consequences = models.JSONField(_("consequences"), default=list, blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("campaigns:requirement", args=[self.campaign_id, self.pk])

    @property
    def criterion_kind(self) -> analysed.RequirementKind:
        tests = {
            Characteristic.DETECTION_PROBABILITY: "detection",
            Characteristic.LOCALISATION_EFFICIENCY: "localisation",
            Characteristic.MEAN_DURATION: "duration",
        }
        simulated = self.method == Method.SIMULATION
        return analysed.RequirementKind(
            tests[Characteristic(self.characteristic)] if simulated else self.method
        )

    def for_analysis(self) -> analysed.Requirement:
        criterion = analysed.criterion_from_document(self.criterion_kind, self.plan)
        return analysed.Requirement(str(self.pk), self.title, criterion, tuple(self.consequences))
