"""Why a failure does not count (T/N 45-01, 4.1.2)."""

from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.models.instants import InstantField
from campaigns.models.base import MAX_TEXT_LENGTH, Proposal, State
from campaigns.models.log import Failure

IN_FORCE = (State.PROPOSED, State.APPROVED)


class FailureClass(models.TextChoices):
    SECONDARY = "secondary", _("Secondary")
    MISUSE = "misuse", _("Misuse")
    DESIGN_CORRECTED = "design_corrected", _("Design-corrected")


class CorrectiveAction(Proposal):
    """A change to the whole population that removes one type of failure."""

    failure_type = models.CharField(_("failure type"), max_length=200)
    description = models.TextField(_("what was changed"), max_length=MAX_TEXT_LENGTH)
    applied_at = InstantField(_("applied to every item by"))
    proof = models.TextField(_("proof that it works"), max_length=MAX_TEXT_LENGTH)
    supplier_agreed_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        verbose_name = _("corrective action")

    def __str__(self) -> str:
        return self.failure_type

    def get_absolute_url(self) -> str:
        return reverse("campaigns:corrective-action", args=[self.campaign_id, self.pk])

    @property
    def awaits_agreement(self) -> bool:
        return self.supplier_agreed_by_id is None

    def is_for(self, failure_type: str) -> bool:
        # Not left to the database, where the folding of case depends on its locale.
        return failure_type.casefold() == self.failure_type.casefold()


class Classification(Proposal):
    failure = models.ForeignKey(Failure, models.PROTECT, related_name="classifications")
    # A FailureClass, or the name of one of the campaign's further classes.
    failure_class = models.CharField(_("class"), max_length=100)
    evidence = models.TextField(_("evidence"), max_length=MAX_TEXT_LENGTH)
    primary = models.ForeignKey(
        Failure, models.PROTECT, null=True, blank=True, related_name="secondaries"
    )
    outside_primary = models.TextField(_("primary failure"), blank=True, max_length=MAX_TEXT_LENGTH)
    outside_primary_at = InstantField(_("primary failed at"), null=True, blank=True)
    delay_approved = models.BooleanField(default=False)
    stress = models.TextField(_("stress beyond the limits"), blank=True, max_length=MAX_TEXT_LENGTH)
    corrective_action = models.ForeignKey(
        CorrectiveAction, models.PROTECT, null=True, blank=True, related_name="classifications"
    )

    class Meta:
        verbose_name = _("exclusion")
        constraints = [
            models.UniqueConstraint(
                fields=["failure"], condition=models.Q(state__in=IN_FORCE), name="one_class_each"
            )
        ]

    def __str__(self) -> str:
        return str(self.failure)

    def get_absolute_url(self) -> str:
        return reverse("campaigns:failure", args=[self.campaign_id, self.failure_id])

    @classmethod
    def listed(cls) -> models.QuerySet[Self]:
        with_action = models.Q(corrective_action__state=State.PROPOSED)
        return super().listed().exclude(with_action).select_related("failure__item")

    @property
    def class_label(self) -> str:
        return str(dict(FailureClass.choices).get(self.failure_class, self.failure_class))

    @property
    def is_delayed(self) -> bool:
        """Whether this secondary failure came some time after its primary."""
        primary_at = self.primary.at if self.primary else self.outside_primary_at
        return primary_at is not None and primary_at < self.failure.at
