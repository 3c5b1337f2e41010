"""A failure rate or an unavailability that the supplier predicts."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from accounts.forms import numbers
from analysis.kinds.base import RequirementKind
from analysis.prediction import (
    RATE_UNITS,
    UNAVAILABILITY_UNITS,
    Predicted,
    PredictionResult,
    PredictionTarget,
)
from campaigns.kinds.base import Presentation, Shape, Values, standard
from campaigns.kinds.forms import CriterionForm
from campaigns.models.requirement import Method


class TargetForm(CriterionForm):
    limit = numbers.FloatField(
        label=_("Specified value"), help_text=_("The prediction may not be higher than this.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        units = [
            (unit, gettext(name)) for unit, name in Predicted(self.characteristic).units.items()
        ]
        self.fields["unit"] = forms.ChoiceField(label=_("Unit"), choices=units)

    def values(self) -> dict[str, Any]:
        return super().values() | {"characteristic": self.characteristic}


class PredictedShape(Shape):
    characteristic = serializers.ChoiceField([one.value for one in Predicted])
    limit = serializers.FloatField(help_text="The highest value that complies.")
    unit = serializers.ChoiceField([*RATE_UNITS, *UNAVAILABILITY_UNITS])


class ByPrediction(Presentation[PredictionTarget, PredictionResult]):
    name = RequirementKind.PREDICTION
    label = Method.PREDICTION.label
    method = Method.PREDICTION
    characteristics = standard(*Predicted)
    form_class = TargetForm
    shape = PredictedShape
    example = {"characteristic": "partial_unavailability", "limit": 3, "unit": "minutes_per_year"}
    route_name = "add-predicted"
    terms_template = "campaigns/kinds/prediction_terms.html"
    evidence_template = "campaigns/kinds/prediction.html"
    report_template = "reports/findings/prediction.html"

    def criterion(self, values: Values) -> PredictionTarget:
        return PredictionTarget(
            Predicted(values["characteristic"]), values["limit"], values["unit"]
        )

    def characteristic(self, target: PredictionTarget) -> str:
        return str(target.characteristic)
