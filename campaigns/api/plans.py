"""Showing, designing and comparing plans. Nothing here is stored."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api import plan_shapes as shapes
from campaigns.api.base.serializers import Input, example
from campaigns.api.base.views import MEGABYTE, Endpoint
from campaigns.api.requirements import PlanField, read_plan
from campaigns.planner import MAX_WEB_ROWS
from plans import demonstration, sequential
from plans.catalogue import named_plan
from plans.characteristic import characteristic_to_json
from plans.comparison import Need, compare
from plans.comparison_document import comparison_to_json
from plans.contract import Scale, contract_notices, contract_plan_for
from plans.document import to_document
from plans.listing import catalogue_to_json
from plans.mil781 import origin_notices
from plans.optimal import Objective
from plans.plan import Method, Plan
from plans.saving import saving_on
from plans.terminated.minimum import design_for
from plans.terminated.tables import design_extras
from plans.text import Notice


class PlanEndpoint(Endpoint):
    tag = "Plans"
    max_body_bytes = MEGABYTE


def _designed(plan: Plan, notices: Sequence[Notice] = (), **more: Any) -> Response:
    warnings = [str(notice) for notice in (*origin_notices(plan), *notices)]
    shown = {"warnings": warnings, "oc": characteristic_to_json(plan)}
    return Response(to_document(plan) | shown | more)


class Catalogue(PlanEndpoint):
    @extend_schema(responses=shapes.PlanCatalogueOutput)
    def get(self, request: Request) -> Response:
        """List the printed plans, with times in multiples of m0, or of m1 for MIL-HDBK-781."""
        return Response(catalogue_to_json())


class CataloguePlan(PlanEndpoint):
    query_class = shapes.CataloguePlanQuery

    @extend_schema(responses=shapes.DesignedPlanOutput)
    def get(self, request: Request) -> Response:
        """Scale a printed plan to a requirement."""
        return _designed(named_plan(self.query.pop("plan"), **self.query))


class Demonstration(PlanEndpoint):
    @extend_schema(request=shapes.DemonstrationInput, responses=shapes.DemonstrationPlanOutput)
    def post(self, request: Request) -> Response:
        """Design a test that demonstrates an MTBF at a confidence level."""
        wanted = demonstration.Demonstration(**self.valid(shapes.DemonstrationInput))
        plan = demonstration.demonstration_plan(wanted)
        notices = demonstration.demonstration_notices(plan)
        return _designed(plan, notices, **demonstration.demonstration_extras(plan))


@example(plan={"name": "XVII-D", "m1": 500}, items=10)
class PlanSavingInput(Input):
    plan = PlanField()
    unit = serializers.CharField(default="h", help_text="Unless the plan names its own.")
    items = serializers.IntegerField(required=False, help_text="For `saved_days`; by default 1.")
    daily_use = serializers.FloatField(required=False, help_text="By default round the clock.")
    acceleration = serializers.FloatField(required=False, help_text="An agreed factor, if any.")


class Saving(PlanEndpoint):
    @extend_schema(request=PlanSavingInput, responses=shapes.PlanSavingOutput)
    def post(self, request: Request) -> Response:
        """Design the optimal sequential plan with a plan's true risks, and say what it saves."""
        values = self.valid(PlanSavingInput)
        plan = read_plan(values.pop("plan"), values.pop("unit"))
        return Response(saving_on(plan, most_rows=MAX_WEB_ROWS, **values).to_json())


class Terminated(PlanEndpoint):
    @extend_schema(request=shapes.TerminatedDesignInput, responses=shapes.TerminatedPlanOutput)
    def post(self, request: Request) -> Response:
        """Design a fixed-length plan.

        Give two of test time, risk and D (IEC 605-7, clause 6).
        """
        design = design_for(**self.valid(shapes.TerminatedDesignInput))
        return _designed(design.plan, design.warnings, **design_extras(design))


class Sequential(PlanEndpoint):
    @extend_schema(request=shapes.SequentialDesignInput, responses=shapes.DesignedPlanOutput)
    def post(self, request: Request) -> Response:
        """Design an optimal or a Wald sequential plan."""
        values = self.valid(shapes.SequentialDesignInput)
        values |= {"method": Method(values["method"]), "objective": Objective(values["objective"])}
        wanted = sequential.Request.stating(**values)
        plan = sequential.design_sequential(wanted, most_rows=MAX_WEB_ROWS)
        return _designed(plan, sequential.sequential_notices(wanted, plan))


class Contract(PlanEndpoint):
    @extend_schema(request=shapes.ContractTableInput, responses=shapes.DesignedPlanOutput)
    def post(self, request: Request) -> Response:
        """Check a contract's table of boundaries, and give its exact risks."""
        values = self.valid(shapes.ContractTableInput)
        plan = contract_plan_for(values.pop("boundaries"), Scale(values.pop("times_in")), **values)
        return _designed(plan, contract_notices(plan))


class Comparison(PlanEndpoint):
    @extend_schema(request=shapes.PlanComparisonInput, responses=shapes.ComparedPlansOutput)
    def post(self, request: Request) -> Response:
        """Recommend a plan for a need, and compare it with the others that could meet it."""
        found = compare(
            Need.stating(**self.valid(shapes.PlanComparisonInput)), most_rows=MAX_WEB_ROWS
        )
        return self.answer(shapes.ComparedPlansOutput, comparison_to_json(found))
