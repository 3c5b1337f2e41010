"""Showing, designing and comparing plans. Nothing here is stored."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api import plan_shapes as shapes
from campaigns.api.base.views import MEGABYTE, Endpoint
from campaigns.planner import MAX_WEB_ROWS
from plans import sequential, terminated
from plans.catalogue import catalogue_names, catalogue_plan
from plans.characteristic import characteristic_to_json
from plans.comparison import Need, compare
from plans.comparison_document import comparison_to_json
from plans.contract import Scale, contract_notices, contract_plan
from plans.document import to_document
from plans.optimal import Objective
from plans.plan import Method, Plan
from plans.terminated.tables import design_extras
from plans.text import Notice


class PlanEndpoint(Endpoint):
    tag = "Plans"
    max_body_bytes = MEGABYTE


def _designed(plan: Plan, notices: Sequence[Notice] = (), **more: Any) -> Response:
    warnings = [str(notice) for notice in notices]
    shown = {"warnings": warnings, "oc": characteristic_to_json(plan)}
    return Response(to_document(plan) | shown | more)


class Catalogue(PlanEndpoint):
    @extend_schema(responses=shapes.PlanCatalogueOutput)
    def get(self, request: Request) -> Response:
        """List the printed plans, with times in multiples of m0."""
        plans = (catalogue_plan(name, 1.0, "m0") for name in catalogue_names())
        return Response({"plans": [to_document(plan) for plan in plans]})


class CataloguePlan(PlanEndpoint):
    query_class = shapes.CataloguePlanQuery

    @extend_schema(responses=shapes.DesignedPlanOutput)
    def get(self, request: Request) -> Response:
        """Scale a printed plan to a requirement."""
        return _designed(catalogue_plan(self.query.pop("plan"), **self.query))


class Terminated(PlanEndpoint):
    @extend_schema(request=shapes.TerminatedDesignInput, responses=shapes.TerminatedPlanOutput)
    def post(self, request: Request) -> Response:
        """Design a fixed-length plan.

        Give two of test time, risk and D (IEC 605-7, clause 6).
        """
        wanted = terminated.Request(**self.valid(shapes.TerminatedDesignInput))
        design = terminated.design_terminated(wanted)
        return _designed(design.plan, design.warnings, **design_extras(design))


class Sequential(PlanEndpoint):
    @extend_schema(request=shapes.SequentialDesignInput, responses=shapes.DesignedPlanOutput)
    def post(self, request: Request) -> Response:
        """Design an optimal or a Wald sequential plan."""
        values = self.valid(shapes.SequentialDesignInput)
        values |= {"method": Method(values["method"]), "objective": Objective(values["objective"])}
        wanted = sequential.Request(**values)
        plan = sequential.design_sequential(wanted, most_rows=MAX_WEB_ROWS)
        return _designed(plan, sequential.sequential_notices(wanted, plan))


class Contract(PlanEndpoint):
    @extend_schema(request=shapes.ContractTableInput, responses=shapes.DesignedPlanOutput)
    def post(self, request: Request) -> Response:
        """Check a contract's table of boundaries, and give its exact risks."""
        values = self.valid(shapes.ContractTableInput)
        plan = contract_plan(values.pop("boundaries"), Scale(values.pop("times_in")), **values)
        return _designed(plan, contract_notices(plan))


class Comparison(PlanEndpoint):
    @extend_schema(request=shapes.PlanComparisonInput, responses=shapes.ComparedPlansOutput)
    def post(self, request: Request) -> Response:
        """Recommend a plan for a need, and compare it with the others that could meet it."""
        found = compare(Need(**self.valid(shapes.PlanComparisonInput)), most_rows=MAX_WEB_ROWS)
        return self.answer(shapes.ComparedPlansOutput, comparison_to_json(found))
