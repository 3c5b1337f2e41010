"""A probability of detecting a failure."""

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from accounts.forms import numbers
from analysis.kinds.base import RequirementKind
from analysis.trials import DetectionResult
from campaigns.kinds.base import Values, standard
from campaigns.kinds.forms import ShareField
from campaigns.kinds.simulated import RisksForm, RisksShape, Simulated
from campaigns.models import Campaign, Requirement
from campaigns.models.requirement import Characteristic
from plans.simulation.detection import DetectionPlan, design_detection
from plans.text import InputError


class DetectionForm(RisksForm):
    field_order = ["p0", "alpha", "d", "n"]
    folded = ("beta",)

    p0 = ShareField(
        _("Required detection probability (p0)"),
        help_text=_(
            "The share of failures that the equipment must detect by itself, such as 90 %."
        ),
    )
    d = numbers.SmallFloatField(
        label=_("Discrimination ratio (D)"),
        required=False,
        initial=3,
        help_text=_(
            "With 3, poor equipment overlooks three times as many failures as is allowed. "
            "Choose 3 or less."
        ),
    )
    n = numbers.IntegerField(
        label=_("Number of trials (n)"),
        required=False,
        help_text=_(
            "Give it if your contract does. Otherwise reltest finds the fewest that are enough."
        ),
    )


class DetectionShape(RisksShape):
    p0 = serializers.FloatField(help_text="The required detection probability.")
    n = serializers.IntegerField(required=False, help_text="The number of trials.")
    d = serializers.FloatField(required=False, help_text="Or q1/q0, to find the least n.")


class Detection(Simulated[DetectionPlan, DetectionResult]):
    name = RequirementKind.DETECTION
    label = Characteristic.DETECTION_PROBABILITY.label
    characteristics = standard(Characteristic.DETECTION_PROBABILITY)
    form_class = DetectionForm
    shape = DetectionShape
    example = {"p0": 0.9, "alpha": 0.1, "d": 3}
    design_route = "success-ratio"
    report_template = "reports/findings/detection.html"

    def criterion(self, values: Values) -> DetectionPlan:
        return design_detection(**values)

    def check(self, campaign: Campaign, requirement: Requirement, plan: DetectionPlan) -> None:
        super().check(campaign, requirement, plan)
        if plan.true_d is None:
            raise InputError(str(plan.advice[0]), field="n")
