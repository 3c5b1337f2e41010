"""What the plan endpoints take and give. The plans package checks the values themselves."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, FloatField, IntegerField

from campaigns.api.base.serializers import Input, Output
from plans.checks import require_amount
from plans.contract import Scale
from plans.optimal import Objective
from plans.pasted import LONGEST_TEXT
from plans.plan import Kind, Method, tidy
from plans.recommendation import Basis
from plans.text import InputError
from plans.units import canonical_unit

ALPHA = "The supplier's risk, as a fraction."
BETA = "The administration's risk, as a fraction."
D = "The discrimination ratio m0/m1."


def _optional(text: str) -> FloatField:
    return FloatField(required=False, help_text=text)


def _figure(text: str = "") -> FloatField:
    return FloatField(allow_null=True, help_text=text)


class Requirement(Input):
    m0 = _optional("The acceptable MTBF, in `unit`. Give this or `lambda0`.")
    lambda0 = _optional("The acceptable failure rate, per `unit`.")
    unit = CharField(default="h", help_text="Of every time: h, d, km, cycles and so on.")

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if ("m0" in values) == ("lambda0" in values):
            raise InputError(
                _("Give either the MTBF, m0, or the failure rate, lambda0."), field="m0"
            )
        if "lambda0" in values:
            require_amount(values["lambda0"], "lambda0")
            values["m0"] = tidy(1 / values.pop("lambda0"))
        return values | {"unit": canonical_unit(values["unit"])}


class CataloguePlanQuery(Requirement):
    plan = CharField(help_text="Such as 4:2, 5:3 or 2F.")


class TerminatedDesignInput(Requirement):
    total_time = _optional("T*, of all items together.")
    items = IntegerField(required=False)
    time_per_item = _optional("t*.")
    alpha, beta, d = _optional(ALPHA), _optional(BETA), _optional(D)
    max_d = _optional("Warn if the true D exceeds this.")
    c = IntegerField(required=False, help_text="The failures allowed, overriding the rule.")
    guarantee = BooleanField(default=False, help_text="Keep the true risks within those given.")
    ends_per_item = BooleanField(default=False)
    replaced = BooleanField(default=True, help_text="Failed items are repaired or replaced.")


class RequirementAndRisks(Requirement):
    alpha, beta = FloatField(help_text=ALPHA), FloatField(help_text=BETA)


class SequentialDesignInput(RequirementAndRisks):
    d = FloatField(help_text=D)
    max_time = _optional("The longest T*.")
    method = serializers.ChoiceField(["optimal", "wald"], default="optimal")
    objective = serializers.ChoiceField([one.value for one in Objective], default="m0")


class ContractTableInput(Requirement):
    boundaries = CharField(
        max_length=LONGEST_TEXT,
        trim_whitespace=False,
        help_text="Lines of failures, reject time and accept time.",
    )
    times_in = serializers.ChoiceField([one.value for one in Scale])
    alpha, beta, d = _optional(ALPHA), _optional(BETA), _optional(D)
    name = CharField(required=False)


class PlanComparisonInput(RequirementAndRisks):
    d = _optional(f"{D} Without it, the least that `items` and `days` allow.")
    items = IntegerField(required=False)
    days = _optional("The calendar time available.")
    daily_use = _optional("Of one item, in `unit`. By default round the clock.")


class PlanBoundaryOutput(Output):
    failures = IntegerField()
    reject = _figure("That failure rejects if T* is at most this.")
    accept = FloatField(help_text="With so many failures, this T* accepts.")


class PlanDocumentOutput(Output):
    """A plan.json. One failure more than the last row of `boundaries` always rejects."""

    format, version, name, unit = CharField(), IntegerField(), CharField(), CharField()
    kind = CharField(help_text=" or ".join(Kind))
    method = CharField(help_text=", ".join(Method))
    m0, m1, d, alpha, beta = (FloatField() for _ in range(5))
    true_alpha, true_beta, expected_time, expected_time_at_m1 = (FloatField() for _ in range(4))
    true_d, printed_alpha, printed_beta, rho0, time_per_item = (_figure() for _ in range(5))
    c, items = IntegerField(allow_null=True), IntegerField(allow_null=True)
    ends_per_item, replaced = BooleanField(), BooleanField()
    max_time = _figure("Null if the plan is untruncated: it then has `h0`, `h1` and `s`.")
    h0, h1, s = (_figure() for _ in range(3))
    boundaries = PlanBoundaryOutput(many=True)


class PlanCatalogueOutput(Output):
    plans = PlanDocumentOutput(many=True)


class OperatingPointOutput(Output):
    mtbf, accept_probability, expected_time, expected_failures = (FloatField() for _ in range(4))
    wald = serializers.DictField(allow_null=True, help_text="Wald's approximations of the same.")


class DesignedPlanOutput(PlanDocumentOutput):
    warnings = serializers.ListField(child=CharField())
    oc = OperatingPointOutput(many=True)


class TerminatedPlanOutput(DesignedPlanOutput):
    alternatives = serializers.ListField(child=serializers.DictField(), help_text="For c ± 1.")
    by_hand = serializers.ListField(child=serializers.DictField(), help_text="Annex A's formulas.")


class TestSpanOutput(Output):
    time, days = FloatField(), _figure()


class CandidatePlanOutput(Output):
    plan = PlanDocumentOutput()
    true_alpha = FloatField()
    true_beta = FloatField(help_text="At the comparison's m1.")
    keeps_risks = BooleanField()
    recommended = BooleanField(help_text="Only if it keeps the risks, and fits the time.")
    shortened = BooleanField(help_text="Designed for the time available, at higher risks.")
    fits = BooleanField(allow_null=True, help_text="Into the time available.")
    expected_at_m0, expected_at_m1, longest = (TestSpanOutput() for _ in range(3))


class NeedChangeOutput(Output):
    field = CharField(help_text="The key of the request to change: items, days or d.")
    value = FloatField(help_text="The least that is enough.")
    text = CharField()


class PlanRecommendationOutput(Output):
    candidate = IntegerField(help_text="The recommended plan's position in `candidates`, from 0.")
    meets_need = BooleanField(help_text="It keeps both risks, and always ends in time.")
    basis = CharField(help_text=", ".join(Basis))
    reason = CharField()
    changes = NeedChangeOutput(many=True, help_text="Any one lets a plan meet the need.")


class ComparedPlansOutput(Output):
    d, m1 = FloatField(), FloatField()
    recommendation = PlanRecommendationOutput()
    candidates = CandidatePlanOutput(many=True)
    warnings = serializers.ListField(child=CharField())
