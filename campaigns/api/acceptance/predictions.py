from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.prediction import STATEMENTS
from campaigns import access
from campaigns.api.base.filters import IdFilter
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Input, ProposalOutput, RecordId, Text
from campaigns.api.base.views import Listing
from campaigns.models import Prediction, Requirement
from campaigns.models.base import State
from campaigns.services.predictions import submit_prediction
from campaigns.services.requirements import MAX_REQUIREMENTS


class StatementsInput(Input):
    def get_fields(self) -> dict[str, Any]:
        return {
            key: Text(required=False, allow_blank=True, help_text=label)
            for key, label in STATEMENTS.items()
        }


class PredictionInput(Input):
    requirement = RecordId(Requirement)
    value = serializers.FloatField(help_text="In the requirement's unit.")
    statements = StatementsInput()
    relies_on = serializers.ListField(
        child=serializers.IntegerField(),
        required=False,
        max_length=MAX_REQUIREMENTS,
        help_text="The ids of the mean-duration requirements that it assumes.",
    )
    keep_files = serializers.BooleanField(
        default=True, help_text="Carry the files of the last submission over."
    )


class PredictionOutput(ProposalOutput):
    requirement = serializers.IntegerField(source="requirement_id")
    value = serializers.FloatField()
    statements = serializers.DictField(child=serializers.CharField())
    relies_on = serializers.ListField(child=serializers.IntegerField())


class PredictionFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=State.choices)
    requirement = IdFilter()


class Predictions(Records):
    tag = "Predictions"
    write_roles = access.SUPPLIER
    model = Prediction
    serializer_class = PredictionOutput
    related = ("decided_by",)


class PredictionList(Predictions, Listing):
    """List predictions, with every revision."""

    filterset_class = PredictionFilters

    @extend_schema(request=PredictionInput, responses={201: PredictionOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Submit or revise a prediction.

        Attach its supporting files next. The administration then agrees its data sources by
        approving it.
        """
        return self.show(submit_prediction(self.user, **self.valid(PredictionInput)).pk, 201)


class PredictionDetail(Predictions, Detail):
    """Read a prediction."""
