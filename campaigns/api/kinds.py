"""For each kind of requirement, an endpoint that adds one, and perhaps one that only shows it."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.languages import in_english
from campaigns.api.base.serializers import Input, Name, example
from campaigns.api.base.views import Endpoint
from campaigns.api.plans import PlanEndpoint
from campaigns.api.requirements import RequirementOutput, Requirements
from campaigns.kinds import PRESENTATIONS, AnyPresentation
from campaigns.services.requirements import add_criterion

Route = tuple[str, type[Endpoint], str]


def adding_routes() -> list[Route]:
    return [
        (f"requirements/{each.name.replace('_', '-')}/", _adding(each), each.route_name)
        for each in PRESENTATIONS
        if each.shape
    ]


def design_routes() -> list[Route]:
    return [
        (f"plans/{each.design_route}/", _designing(each), f"{each.design_route}-plan")
        for each in PRESENTATIONS
        if each.design_route
    ]


def _input(shown: AnyPresentation, ending: str, **fields: Any) -> type[Input]:
    assert shown.shape
    name = shown.shape.__name__.removesuffix("Shape") + ending
    return example(**shown.example)(type(name, (Input, shown.shape), fields))


@in_english()
def _label(shown: AnyPresentation) -> str:
    return str(shown.label).lower()


def _adding(shown: AnyPresentation) -> type[Endpoint]:
    shape = _input(shown, "RequirementInput", title=Name(required=False))

    class AddRequirement(Requirements):
        __doc__ = f"Add to a draft: {_label(shown)}."

        @extend_schema(request=shape, responses={201: RequirementOutput})
        def post(self, request: Request, **route: Any) -> Response:
            values = self.valid(shape)
            title = values.pop("title", "")
            added = add_criterion(self.user, self.campaign, shown.criterion(values), title=title)
            return self.show(added.pk, 201)

    return AddRequirement


def _designing(shown: AnyPresentation) -> type[Endpoint]:
    shape = _input(shown, "Input")

    class Design(PlanEndpoint):
        __doc__ = f"Design a test, with its risks: {_label(shown)}."

        @extend_schema(request=shape, responses=OpenApiTypes.OBJECT)
        def post(self, request: Request) -> Response:
            return Response(shown.design_to_json(shown.criterion(self.valid(shape))))

    return Design
