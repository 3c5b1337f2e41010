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
from plans.stated import FIGURES, StatedMtbf
from plans.text import InputError
from plans.units import canonical_unit

ALPHA = "The supplier's risk, as a fraction."
BETA = "The administration's risk, as a fraction."
D = "The discrimination ratio m0/m1."
UNIT = "Of every time: h, d, km, cycles and so on."


def _optional(text: str) -> FloatField:
    return FloatField(required=False, help_text=text)


def _figure(text: str = "") -> FloatField:
    return FloatField(allow_null=True, help_text=text)


class StatedMtbfInput(Input):
    """Gives the contract's one figure as `mtbf`, a `StatedMtbf`."""

    m0 = _optional("The MTBF that should pass. Give one of `m0`, `m1`, `lambda0` and `lambda1`.")
    m1 = _optional("The minimum MTBF to be demonstrated.")
    lambda0 = _optional("The failure rate that should pass: 1/m0.")
    lambda1 = _optional("The highest failure rate allowed: 1/m1.")

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        given = [key for key in FIGURES if key in values]
        if len(given) != 1:
            message = _(
                "Give the one figure that the contract states: m0 for the MTBF that should pass, "
                "or m1 for the minimum to be demonstrated. For a failure rate, give lambda0 or "
                "lambda1."
            )
            raise InputError(message, field=given[0] if given else "m0")
        key = given[0]
        require_amount(value := values.pop(key), key)
        mtbf = tidy(1 / value) if key.startswith("lambda") else value
        return values | {"mtbf": StatedMtbf(mtbf, FIGURES[key])}


class Requirement(StatedMtbfInput):
    unit = CharField(default="h", help_text=UNIT)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        return super().validate(values) | {"unit": canonical_unit(values["unit"])}


class DemonstrationInput(Input):
    mtbf = FloatField(help_text="The minimum to be demonstrated, which becomes m1.")
    confidence = FloatField(help_text="One-sided, as a fraction from 0.5 to 0.999999.")
    unit = CharField(default="h", help_text=UNIT)
    failures = IntegerField(required=False, help_text="Those allowed. Give this or the time.")
    total_time = _optional("T*, of all items together.")
    items = IntegerField(required=False)
    time_per_item = _optional("With `failures`, it gives `items`. With `items`, it gives T*.")


class CataloguePlanQuery(Requirement):
    plan = CharField(help_text="Such as 4:2, 5:3, 2F or XVII-D.")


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
    acceleration = _optional("An agreed factor, by which each day earns more test time.")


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
    stated = CharField(required=False, help_text="From version 2: m0 or m1, as in the contract.")
    table_origin = CharField(
        required=False, allow_null=True, help_text="From version 2: of a MIL-HDBK-781 table."
    )
    true_alpha, true_beta, expected_time, expected_time_at_m1 = (FloatField() for _ in range(4))
    true_d, printed_alpha, printed_beta, rho0, time_per_item = (_figure() for _ in range(5))
    c, items = IntegerField(allow_null=True), IntegerField(allow_null=True)
    ends_per_item, replaced = BooleanField(), BooleanField()
    max_time = _figure("Null if the plan is untruncated: it then has `h0`, `h1` and `s`.")
    h0, h1, s = (_figure() for _ in range(3))
    boundaries = PlanBoundaryOutput(many=True)


class PlanCatalogueOutput(Output):
    plans = PlanDocumentOutput(many=True, help_text="IEC 605-7's and Lieberman's, with m0 = 1.")
    mil_plans = PlanDocumentOutput(many=True, help_text="MIL-HDBK-781's, with m1 = 1.")
    mil_note = CharField(help_text="Show it with them.")


class OperatingPointOutput(Output):
    mtbf, accept_probability, expected_time, expected_failures = (FloatField() for _ in range(4))
    wald = serializers.DictField(allow_null=True, help_text="Wald's approximations of the same.")


class DesignedPlanOutput(PlanDocumentOutput):
    warnings = serializers.ListField(child=CharField())
    oc = OperatingPointOutput(many=True)


class TerminatedPlanOutput(DesignedPlanOutput):
    alternatives = serializers.ListField(child=serializers.DictField(), help_text="For c ± 1.")
    by_hand = serializers.ListField(child=serializers.DictField(), help_text="Annex A's formulas.")


class ChanceOfPassingOutput(Output):
    mtbf, accept_probability = FloatField(), FloatField()


class DemonstrationPlanOutput(DesignedPlanOutput):
    confidence = FloatField()
    chances_of_passing = ChanceOfPassingOutput(many=True, help_text="At 1, 2 and 3 times m1.")


class PlanSavingOutput(Output):
    plan = PlanDocumentOutput(allow_null=True, help_text="Null if it would save no time.")
    saved_time = FloatField(help_text="T*, on average, if the MTBF is m0.")
    saved_time_at_m1 = FloatField(help_text="Negative if the optimal plan is the slower there.")
    saved_share = FloatField()
    saved_days = _figure("Null unless the daily use is known.")
    text = CharField()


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
    d, m0, m1 = FloatField(), FloatField(), FloatField()
    recommendation = PlanRecommendationOutput()
    candidates = CandidatePlanOutput(many=True)
    warnings = serializers.ListField(child=CharField())
