from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from campaigns.models.base import Proposal
from campaigns.models.requirement import Requirement


class Prediction(Proposal):
    """A supplier's predicted value. By approving it, the administration agrees its data sources.

    A revision is a new row, so that an agreement always belongs to the words that were agreed.
    """

    requirement = models.ForeignKey(Requirement, models.PROTECT, related_name="+")
    value = models.FloatField(_("predicted value"))  # in the requirement's unit
    statements = models.JSONField(_("statements"), default=dict, blank=True)
    # The ids of the mean-duration requirements whose values it assumes.
    relies_on = models.JSONField(_("assumed mean durations"), default=list, blank=True)

    class Meta:
        verbose_name = _("prediction")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.requirement.title

    def get_absolute_url(self) -> str:
        return reverse("campaigns:prediction", args=[self.campaign_id, self.pk])

    @classmethod
    def listed(cls) -> models.QuerySet["Prediction"]:
        return super().listed().select_related("requirement")

    @property
    def description(self) -> str:
        """What the administration is asked to agree."""
        return self.statements.get("data_sources", "")
