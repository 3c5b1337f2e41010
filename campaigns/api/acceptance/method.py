"""Choosing how to verify a characteristic."""

from dataclasses import asdict

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.method import recommend
from analysis.requirement import RequirementKind
from campaigns.api.base.serializers import Input, Output
from campaigns.api.plans import PlanEndpoint
from campaigns.models.requirement import Characteristic

KINDS = [kind.value for kind in RequirementKind]


class MethodQuery(Input):
    characteristic = serializers.ChoiceField(Characteristic.values)
    expected_failures = serializers.FloatField(
        required=False, min_value=0, help_text="The test time on offer, over the specified MTBF."
    )


class MethodOutput(Output):
    kind = serializers.ChoiceField(KINDS)
    reason = serializers.CharField()
    alternative = serializers.ChoiceField(KINDS, allow_null=True)


class RecommendMethod(PlanEndpoint):
    query_class = MethodQuery

    @extend_schema(responses=MethodOutput)
    def get(self, request: Request) -> Response:
        """Recommend how to verify a characteristic."""
        return self.answer(MethodOutput, asdict(recommend(**self.query)))
