"""Designing tests by failure simulation, and adding them and predicted values to a draft."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.method import recommend
from analysis.prediction import RATE_UNITS, UNAVAILABILITY_UNITS, Predicted, PredictionTarget
from analysis.requirement import RequirementKind
from campaigns.api.base.serializers import Input, Name, Output
from campaigns.api.plans import PlanEndpoint
from campaigns.api.requirements import RequirementOutput, Requirements
from campaigns.models.requirement import Characteristic
from campaigns.services import criteria
from plans.simulation.detection import design_detection
from plans.simulation.document import SimulationPlan, to_document
from plans.simulation.duration import Activity, DurationPlan
from plans.simulation.localisation import Shares, design_localisation
from plans.simulation.wording import describe_plan

KINDS = [kind.value for kind in RequirementKind]


class RisksInput(Input):
    alpha = serializers.FloatField(help_text="The supplier's risk, as a fraction.")
    beta = serializers.FloatField(required=False, help_text="By default, the same as alpha.")


class DetectionInput(RisksInput):
    p0 = serializers.FloatField(help_text="The required detection probability.")
    n = serializers.IntegerField(required=False, help_text="The number of trials.")
    d = serializers.FloatField(required=False, help_text="Or q1/q0, to find the least n.")


class LocalisationInput(RisksInput):
    p1 = serializers.FloatField(help_text="The required share traced to at most k units.")
    p2 = serializers.FloatField(help_text="The required share traced to k + 1 to m units.")
    q1 = serializers.FloatField(help_text="The unacceptable value of p1.")
    q2 = serializers.FloatField(help_text="The unacceptable value of p2.")
    k = serializers.IntegerField(default=1)
    m = serializers.IntegerField(default=3)
    n = serializers.IntegerField(required=False, help_text="If a contract fixes it.")
    criterion = serializers.FloatField(required=False, help_text="If a contract fixes it, with n.")


class DurationInput(Input):
    activity = serializers.ChoiceField([activity.value for activity in Activity])
    m0 = serializers.FloatField(help_text="The acceptable mean, in minutes.")
    alpha = serializers.FloatField(help_text="Each party's risk, as a fraction.")
    d = serializers.FloatField(default=2.0, help_text="A mean of d times m0 is unacceptable.")
    sigma = serializers.FloatField(required=False, help_text="In minutes, if it is known.")


class TitledInput(Input):
    title = Name(required=False)


class DetectionRequirementInput(TitledInput, DetectionInput):
    pass


class LocalisationRequirementInput(TitledInput, LocalisationInput):
    pass


class DurationRequirementInput(TitledInput, DurationInput):
    pass


class PredictedRequirementInput(TitledInput):
    characteristic = serializers.ChoiceField([one.value for one in Predicted])
    limit = serializers.FloatField(help_text="The highest value that complies.")
    unit = serializers.ChoiceField([*RATE_UNITS, *UNAVAILABILITY_UNITS])


class MethodQuery(Input):
    characteristic = serializers.ChoiceField(Characteristic.values)
    expected_failures = serializers.FloatField(
        required=False, min_value=0, help_text="The test time on offer, over the specified MTBF."
    )


class MethodOutput(Output):
    kind = serializers.ChoiceField(KINDS)
    reason = serializers.CharField()
    alternative = serializers.ChoiceField(KINDS, allow_null=True)


def _localisation(p1: float, p2: float, q1: float, q2: float, **rest: Any) -> SimulationPlan:
    units = {name: rest.pop(name) for name in ("k", "m")}
    return replace(design_localisation(Shares(p1, p2, q1, q2), **rest), **units)


def _duration(activity: str, **rest: Any) -> SimulationPlan:
    return DurationPlan(Activity(activity), **rest)


def _designed(plan: SimulationPlan) -> Response:
    words = describe_plan(plan)
    return Response(to_document(plan) | {"rule": words.rule, "warnings": words.notes})


class RecommendMethod(PlanEndpoint):
    query_class = MethodQuery

    @extend_schema(responses=MethodOutput)
    def get(self, request: Request) -> Response:
        """Recommend how to verify a characteristic."""
        return self.answer(MethodOutput, asdict(recommend(**self.query)))


class DesignDetection(PlanEndpoint):
    @extend_schema(request=DetectionInput, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request) -> Response:
        """Design a test of a detection probability."""
        return _designed(design_detection(**self.valid(DetectionInput)))


class DesignLocalisation(PlanEndpoint):
    @extend_schema(request=LocalisationInput, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request) -> Response:
        """Design a test of localisation efficiency."""
        return _designed(_localisation(**self.valid(LocalisationInput)))


class DesignDuration(PlanEndpoint):
    @extend_schema(request=DurationInput, responses=OpenApiTypes.OBJECT)
    def post(self, request: Request) -> Response:
        """Design a test of a mean duration."""
        return _designed(_duration(**self.valid(DurationInput)))


class AddSimulated(Requirements):
    def add(self, shape: type[Input], design: Callable[..., SimulationPlan]) -> Response:
        values = self.valid(shape)
        title = values.pop("title", "")
        added = criteria.add_simulated_requirement(
            self.user, self.campaign, design(**values), title=title
        )
        return self.show(added.pk, 201)


class AddDetection(AddSimulated):
    @extend_schema(request=DetectionRequirementInput, responses={201: RequirementOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Add a detection probability to a draft."""
        return self.add(DetectionRequirementInput, design_detection)


class AddLocalisation(AddSimulated):
    @extend_schema(request=LocalisationRequirementInput, responses={201: RequirementOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Add a localisation efficiency to a draft."""
        return self.add(LocalisationRequirementInput, _localisation)


class AddDuration(AddSimulated):
    @extend_schema(request=DurationRequirementInput, responses={201: RequirementOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Add a mean duration to a draft."""
        return self.add(DurationRequirementInput, _duration)


class AddPredicted(Requirements):
    @extend_schema(request=PredictedRequirementInput, responses={201: RequirementOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Add a requirement that is verified by prediction to a draft."""
        given = self.valid(PredictedRequirementInput)
        target = PredictionTarget(Predicted(given["characteristic"]), given["limit"], given["unit"])
        added = criteria.add_predicted_requirement(
            self.user, self.campaign, target, title=given.get("title", "")
        )
        return self.show(added.pk, 201)
