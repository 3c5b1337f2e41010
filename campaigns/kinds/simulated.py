"""What the tests by failure simulation have in common."""

from typing import Any, TypeVar

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from campaigns.kinds.base import Presentation, R, Shape
from campaigns.kinds.forms import CriterionForm, ShareField
from campaigns.models import Campaign, Requirement
from campaigns.models.requirement import Method
from campaigns.services.trial_rules import MAX_SCHEDULED
from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.simulation.wording import describe_plan
from plans.text import InputError

P = TypeVar("P", DetectionPlan, LocalisationPlan, DurationPlan)


class RisksForm(CriterionForm):
    alpha = ShareField(
        _("Supplier's risk (α)"),
        initial="10 %",
        help_text=_("The chance that equipment which just meets the requirement fails the test."),
    )
    beta = ShareField(
        _("Administration's risk (β)"),
        required=False,
        help_text=_(
            "The chance that poor equipment passes the test. Leave it empty to make it the same as "
            "the supplier's risk."
        ),
    )


class RisksShape(Shape):
    alpha = serializers.FloatField(help_text="The supplier's risk, as a fraction.")
    beta = serializers.FloatField(required=False, help_text="By default, the same as alpha.")


class Simulated(Presentation[P, R]):
    method = Method.SIMULATION
    terms_template = "campaigns/acceptance/plan.html"
    evidence_template = "campaigns/kinds/simulated.html"

    def check(self, campaign: Campaign, requirement: Requirement, plan: P) -> None:
        if (plan.n or 0) > MAX_SCHEDULED:
            message = gettext("The plan takes %(n)d trials, and a campaign holds at most %(most)d.")
            raise InputError(message % {"n": plan.n, "most": MAX_SCHEDULED})

    def design_to_json(self, plan: P) -> dict[str, Any]:
        words = describe_plan(plan)
        return self.kind.to_document(plan) | {"rule": words.rule, "warnings": words.notes}
