"""A mean duration of maintenance."""

from django import forms
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from accounts.forms import numbers
from analysis.kinds.base import RequirementKind
from analysis.trials import DurationResult
from campaigns.kinds.base import Shape, Values, standard
from campaigns.kinds.forms import CriterionForm, ShareField
from campaigns.kinds.simulated import Simulated
from campaigns.models.requirement import Characteristic
from plans.simulation.duration import Activity, DurationPlan


class DurationForm(CriterionForm):
    folded = ("d", "sigma")

    activity = forms.ChoiceField(
        label=_("What is timed"), choices=lambda: [(str(one), one.label) for one in Activity]
    )
    m0 = numbers.FloatField(label=_("Acceptable mean, in minutes (m0)"))
    alpha = ShareField(
        _("Each party's risk"),
        initial="10 %",
        help_text=_("The chance of rejecting good equipment, and of accepting poor equipment."),
    )
    d = numbers.SmallFloatField(
        label=_("Discrimination ratio (D)"),
        initial=2,
        help_text=_("With 2, poor equipment takes twice as long as is acceptable."),
    )
    sigma = numbers.SmallFloatField(
        label=_("Standard deviation, in minutes (σ)"),
        required=False,
        help_text=_(
            "How much the times vary. If you leave it empty, the first 30 trials show how many "
            "are needed."
        ),
    )


class DurationShape(Shape):
    activity = serializers.ChoiceField([activity.value for activity in Activity])
    m0 = serializers.FloatField(help_text="The acceptable mean, in minutes.")
    alpha = serializers.FloatField(help_text="Each party's risk, as a fraction.")
    d = serializers.FloatField(default=2.0, help_text="A mean of d times m0 is unacceptable.")
    sigma = serializers.FloatField(required=False, help_text="In minutes, if it is known.")


class Duration(Simulated[DurationPlan, DurationResult]):
    name = RequirementKind.DURATION
    label = Characteristic.MEAN_DURATION.label
    characteristics = standard(Characteristic.MEAN_DURATION)
    form_class = DurationForm
    shape = DurationShape
    example = {"activity": "repair", "m0": 30, "alpha": 0.1}
    design_route = "mean-duration"
    report_template = "reports/findings/duration.html"

    def criterion(self, values: Values) -> DurationPlan:
        return DurationPlan(**{**values, "activity": Activity(values["activity"])})

    def title(self, plan: DurationPlan) -> str:
        return plan.activity.label
