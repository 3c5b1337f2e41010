"""Requirements of every kind, and the plans of those that field data verify."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns import access
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Input, Name, Names, RecordOutput, Version, example
from campaigns.api.base.views import Listing
from campaigns.api.plan_shapes import StatedMtbfInput
from campaigns.models import Requirement
from campaigns.models.requirement import Method, characteristic_choices
from campaigns.services import requirements
from plans.catalogue import named_plan
from plans.document import from_document, to_document
from plans.plan import Plan
from plans.stated import FIGURES
from plans.text import InputError

# What the planner adds to a plan.json, which can then be sent on as it is.
DESIGNERS_NOTES = {
    "warnings",
    "oc",
    "alternatives",
    "by_hand",
    "confidence",
    "chances_of_passing",
    "saving",
}
LATER_KEYS = {"stated", "table_origin"}  # which a plan of version 1 is written without


class PlanField(serializers.DictField):
    def __init__(self, **options: Any) -> None:
        text = (
            'A catalogue plan, as `{"name": "4:2", "m0": 1000}` or '
            '`{"name": "XVII-D", "m1": 500}`, or a whole plan.json.'
        )
        super().__init__(help_text=text, **options)


class CataloguePlanInput(StatedMtbfInput):
    name = Name()


def read_plan(document: dict[str, Any], unit: str) -> Plan:
    """The plan that a `PlanField` holds, in `unit` unless it names its own."""
    try:
        if document.keys() <= {"name", *FIGURES}:
            return _from_catalogue(document, unit)
        plan = from_document(document, unit=unit)
        for key in document.keys() - to_document(plan).keys() - LATER_KEYS - DESIGNERS_NOTES:
            raise InputError(_("A plan has no key “%s”.") % key, field=key)
    except InputError as error:
        error.field = "plan" if error.field in (None, "plan") else f"plan.{error.field}"
        raise
    return plan


def _from_catalogue(document: dict[str, Any], unit: str) -> Plan:
    choice = CataloguePlanInput(data=document)
    if not choice.is_valid():
        raise serializers.ValidationError({"plan": choice.errors})
    return named_plan(**choice.validated_data, unit=unit)


@example(title="MTBF", plan={"name": "4:2", "m0": 1000})
class RequirementInput(Input):
    plan = PlanField()
    title = Name(required=False)
    consequences = Names(help_text="Only failures with one of these count. By default, all do.")


class PlanChangeInput(Input):
    version = Version()
    plan = PlanField()


class RequirementOutput(RecordOutput):
    title = serializers.CharField()
    characteristic = serializers.ChoiceField([name for name, _label in characteristic_choices()])
    method = serializers.ChoiceField(Method.values)
    plan = serializers.DictField(help_text="The whole plan. For field data, a plan.json.")
    consequences = serializers.ListField(child=serializers.CharField())
    risks = serializers.SerializerMethodField(help_text="Where the plan does not hold them.")

    def get_risks(self, requirement: Requirement) -> dict[str, Any] | None:
        return requirement.presentation.risks(requirement.criterion)


class Requirements(Records):
    tag = "Requirements"
    write_roles = access.ADMINISTRATION
    model = Requirement
    serializer_class = RequirementOutput


class RequirementList(Requirements, Listing):
    """List requirements of every kind."""

    @extend_schema(request=RequirementInput, responses={201: RequirementOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Add an MTBF requirement to a draft."""
        values = self.valid(RequirementInput)
        plan = read_plan(values.pop("plan"), self.campaign.unit)
        added = requirements.add_field_requirement(self.user, self.campaign, plan, **values)
        return self.show(added.pk, 201)


class RequirementDetail(Requirements, Detail):
    """Read a requirement."""

    @extend_schema(request=PlanChangeInput)
    def patch(self, request: Request, **route: Any) -> Response:
        """Change the plan of an MTBF requirement, in a draft."""
        requirement, values = self.record(Requirement), self.valid(PlanChangeInput)
        plan = read_plan(values["plan"], self.campaign.unit)
        requirements.change_plan(self.user, requirement, plan, version=values["version"])
        return self.show(requirement.pk)

    def delete(self, request: Request, **route: Any) -> Response:
        """Remove a requirement from a draft."""
        requirements.remove_requirement(self.user, self.record(Requirement))
        return Response(status=204)
