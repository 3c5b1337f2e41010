from typing import TYPE_CHECKING, Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from analysis import requirement as analysed
from campaigns.models.base import CampaignRecord

if TYPE_CHECKING:
    from campaigns.kinds import AnyPresentation


class Characteristic(models.TextChoices):
    """Those of T/N 45-01. Any other kind stores its own name."""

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
    MEASUREMENT = "measurement", _("Measured in service")  # from the log, with no plan


LOG_METHODS = (Method.FIELD_DATA, Method.MEASUREMENT)


def characteristic_choices() -> list[tuple[str, Any]]:
    """Read when they are needed, so that a new kind takes no migration."""
    from campaigns.kinds import PRESENTATIONS

    labels = {name: label for each in PRESENTATIONS for name, label in each.characteristics.items()}
    return [(str(name), label) for name, label in labels.items()]


class Requirement(CampaignRecord):
    title = models.CharField(_("title"), max_length=200)
    characteristic = models.CharField(
        _("characteristic"), max_length=40, choices=characteristic_choices
    )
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
    def presentation(self) -> "AnyPresentation":
        from campaigns.kinds import PRESENTATIONS

        alike = (each for each in PRESENTATIONS if each.method == self.method)
        return next(each for each in alike if self.characteristic in each.characteristics)

    @property
    def criterion(self) -> Any:
        return self.presentation.kind.from_document(self.plan)

    def for_analysis(self) -> analysed.Requirement:
        consequences = tuple(self.consequences)
        return analysed.Requirement(str(self.pk), self.title, self.criterion, consequences)
