"""What each planner page asks for. Amounts are text, so that `6 months` and `10%` can be typed."""

import json
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from campaigns.forms.amounts import amount_field
from campaigns.forms.fields import TextField
from campaigns.forms.plan_choice import (
    ResourcesForm,
    items_field,
    plan_choices,
)
from campaigns.forms.stated_mtbf import StatedMtbfForm, confidence_field, failures_field
from plans import figures, sequential, terminated, units
from plans.catalogue import named_plan
from plans.contract import Scale, contract_plan_for
from plans.demonstration import Demonstration
from plans.document import from_document
from plans.need import USUAL_D, USUAL_RISK, Need
from plans.optimal import Objective
from plans.pasted import LONGEST_TEXT
from plans.plan import LONGEST_NAME, Method, Plan, Stated
from plans.terminated.minimum import design_for
from plans.text import InputError

FIGURE = (("m0", "unit"), ("stated",))  # the rows that ask for the contract's MTBF


def _d(**options: Any) -> Any:
    options.setdefault(
        "help_text",
        _(
            "With 2, poor equipment fails twice as often as good equipment. Usual values are 1.5 "
            "to 3."
        ),
    )
    return amount_field(_("Discrimination ratio (D)"), kind=numbers.RatioField, **options)


def _alpha(**options: Any) -> Any:
    explanation = _("The chance that good equipment is rejected.")
    return amount_field(_("Supplier's risk (α)"), explanation, kind=numbers.RatioField, **options)


def _beta(**options: Any) -> Any:
    explanation = _("The chance that poor equipment is accepted.")
    return amount_field(
        _("Administration's risk (β)"), explanation, kind=numbers.RatioField, **options
    )


class PlannerForm(StatedMtbfForm):
    """`rows` lays the fields out; those in `more` wait under “More options”."""

    rows: tuple[tuple[str, ...], ...] = ()
    more: tuple[str, ...] = ()
    factor = 1.0  # of acceleration, in the campaign that the plan is for

    unit = amount_field(
        _("Unit"),
        _("Such as h for hours, d for days, km or cycles."),
        initial="h",
        kind=forms.CharField,
        required=True,
    )
    # The draft's requirement that the plan is meant for; it travels from page to page.
    target = forms.CharField(required=False, widget=forms.HiddenInput)

    def laid_out(self) -> list[list[forms.BoundField]]:
        return [[self[name] for name in row] for row in self.rows]

    def further(self) -> list[forms.BoundField]:
        return [self[name] for name in self.more]

    def further_in_use(self) -> bool:
        return self.is_bound and any(field.data or field.errors for field in self.further())

    def requirement(self) -> dict[str, Any]:
        unit = units.canonical_unit(self.cleaned_data["unit"])
        return {"mtbf": self.mtbf(unit), "unit": unit}

    def ratios(self, *names: str) -> dict[str, Any]:
        texts = {name: self.cleaned_data[name] for name in names}
        return {n: units.parse_fraction(text, n) if text else None for n, text in texts.items()}

    def amounts(self, *names: str) -> dict[str, Any]:
        unit = self.cleaned_data["unit"]
        texts = {name: self.cleaned_data[name] for name in names}
        return {n: units.parse_amount(text, unit, n) if text else None for n, text in texts.items()}


class GivenPlanForm(PlannerForm):
    """For a plan that a contract hands down. The pace gives an optimal plan's saving in days."""

    items = items_field()
    daily_use = ResourcesForm.base_fields["daily_use"]

    def pace(self) -> dict[str, Any]:
        given = {"items": self.cleaned_data["items"], **self.amounts("daily_use")}
        return given | {"acceleration": self.factor}


class CompareForm(PlannerForm, ResourcesForm):
    rows = (*FIGURE, ("items", "days", "daily_use"), ("alpha", "beta", "d"))

    alpha = _alpha(initial=f"{USUAL_RISK:.0%}", required=True)
    beta = _beta(initial=f"{USUAL_RISK:.0%}", required=True)
    d = _d(
        help_text=_(
            "With 2, poor equipment fails twice as often as good equipment. Leave it empty to find "
            "the lowest ratio that your time allows."
        ),
        initial=f"{USUAL_D:g}",
    )

    def need(self) -> Need:
        requirement = self.requirement()
        resources = self.resources(requirement["unit"])
        return Need.stating(**requirement, **self.ratios("alpha", "beta", "d"), **resources)


class CatalogueForm(GivenPlanForm):
    rows = (*FIGURE, ("plan",), ("items", "daily_use"))

    plan = forms.ChoiceField(label=_("Plan"), choices=plan_choices, initial="4:2")

    def chosen(self) -> Plan:
        return named_plan(self.cleaned_data["plan"], **self.requirement())


class DemonstrationForm(GivenPlanForm):
    rows = (("m0", "unit", "confidence"), ("failures", "total_time"), ("items", "time_per_item"))
    more = ("daily_use",)

    # Such a figure is always a minimum, so this is not asked.
    stated = forms.ChoiceField(choices=[("m1", "m1")], initial="m1", disabled=True)
    confidence = confidence_field(required=True)
    failures = failures_field(_("Leave it empty to have it worked out."))
    total_time = amount_field(
        _("Or the total time (T*)"), _("The time of all items added together.")
    )
    time_per_item = amount_field(_("Time per item (t*)"), _("Such as 4380 or 6 months."))

    def __init__(self, data: Any, initial: dict[str, str]) -> None:
        # An m0 that was typed on another tab must not pass for a minimum here.
        dropped = ("stated", "m0") if initial.get("stated") == Stated.M0 else ("stated",)
        super().__init__(data, initial={k: v for k, v in initial.items() if k not in dropped})
        self.fields["m0"].label = _("Minimum MTBF to be demonstrated")
        self.fields["m0"].help_text = _("Such as 1000, 2 years or 900 FIT.")

    def request(self) -> Demonstration:
        requirement = self.requirement()
        return Demonstration(
            requirement["mtbf"].value,
            unit=requirement["unit"],
            failures=self.cleaned_data["failures"],
            items=self.cleaned_data["items"],
            **self.ratios("confidence"),
            **self.amounts("total_time", "time_per_item"),
        )


class TerminatedForm(PlannerForm):
    rows = (*FIGURE, ("items", "time_per_item", "total_time"), ("alpha", "beta", "d"))
    more = ("guarantee", "max_d", "c", "ends_per_item", "unreplaced")

    items = items_field()
    time_per_item = amount_field(_("Time per item (t*)"), _("Such as 4380 or 6 months."))
    total_time = amount_field(
        _("Or the total time (T*)"), _("The time of all items added together.")
    )
    alpha, beta, d = _alpha(), _beta(), _d()
    guarantee = forms.BooleanField(
        label=_("Never let the true risks exceed those given"),
        help_text=_("Otherwise the standard's rule takes the nearest risks, which may be higher."),
        required=False,
    )
    max_d = amount_field(_("Warn me if the true discrimination ratio is above"))
    c = failures_field(_("Leave it empty to have it worked out."))
    ends_per_item = forms.BooleanField(
        label=_("End the test when every item has run its own time, not when the total is reached"),
        required=False,
    )
    unreplaced = forms.BooleanField(
        label=_("Failed items are not repaired or replaced"), required=False
    )

    def design(self) -> terminated.Design:
        plain = ("items", "c", "guarantee", "ends_per_item")
        return design_for(
            **self.requirement(),
            **self.ratios("alpha", "beta", "d", "max_d"),
            **self.amounts("total_time", "time_per_item"),
            **{name: self.cleaned_data[name] for name in plain},
            replaced=not self.cleaned_data["unreplaced"],
        )


class SequentialForm(PlannerForm):
    rows = (*FIGURE, ("alpha", "beta", "d"), ("method", "max_time"))

    alpha = _alpha(initial="10%", required=True)
    beta = _beta(initial="10%", required=True)
    d = _d(initial="2", required=True)
    method = forms.ChoiceField(
        label=_("Method"),
        choices=[
            (Objective.M0.value, _("Optimal: quickest if the equipment is good")),
            (Objective.MEAN.value, _("Optimal: quickest for good and poor equipment alike")),
            (Method.WALD.value, _("Wald's straight lines")),
        ],
    )
    max_time = amount_field(
        _("Longest total time"),
        _("If you leave it empty, an optimal plan chooses one, and Wald's plan has no limit."),
    )

    def request(self) -> sequential.Request:
        method = self.cleaned_data["method"]
        how: dict[str, Any] = (
            {"method": Method.WALD} if method == Method.WALD else {"objective": Objective(method)}
        )
        return sequential.Request.stating(
            **self.requirement(),
            **self.ratios("alpha", "beta", "d"),
            **self.amounts("max_time"),
            **how,
        )


class ContractForm(GivenPlanForm):
    rows = (("boundaries",), ("scale", "name"), *FIGURE, ("alpha", "beta", "d"))
    more = ("items", "daily_use")

    boundaries = TextField(
        label=_("Table of boundaries"),
        help_text=_(
            "Write one line for each number of failures, starting at 0. On it, give the number, "
            "the reject time and the accept time. Write - where there is no time. You can also "
            "paste the contents of a plan.json file."
        ),
        rows=9,
        max_length=LONGEST_TEXT,
    )
    scale = forms.ChoiceField(
        label=_("The times are"),
        choices=[
            (Scale.M0.value, _("Multiples of the MTBF that should pass, m0 (as in IEC standards)")),
            (Scale.M1.value, _("Multiples of the minimum MTBF, m1 (as in MIL-HDBK-781)")),
            (Scale.UNIT.value, _("Hours, or whichever unit you give below")),
        ],
    )
    name = forms.CharField(label=_("Name in the contract"), max_length=LONGEST_NAME, required=False)
    alpha, beta, d = _alpha(), _beta(), _d()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["boundaries"].widget.attrs["placeholder"] = (
            "0  -  0.89\n1  -  1.44\n2  0.12  1.5"
        )

    def chosen(self) -> Plan:
        given = self.cleaned_data
        if given["boundaries"].startswith("{"):
            return self._pasted_document()
        stated = self.ratios("alpha", "beta", "d") | self.requirement()
        return contract_plan_for(
            given["boundaries"], Scale(given["scale"]), name=given["name"], **stated
        )

    def _pasted_document(self) -> Plan:
        wanted = self.requirement()
        try:
            document = json.loads(self.cleaned_data["boundaries"])
            plan = from_document(document, unit=wanted["unit"]).in_unit(wanted["unit"])
        except (ValueError, RecursionError) as error:
            raise InputError(str(error), field="boundaries") from None
        plan = wanted["mtbf"].mark(plan)
        if abs(plan.stated_mtbf / wanted["mtbf"].value - 1) > 1e-6:
            message = _("The pasted plan is for an MTBF of %(mtbf)s. Enter that MTBF here.") % {
                "mtbf": figures.amount(plan.stated_mtbf, plan.unit, 9)
            }
            raise InputError(message, field="m0")
        return plan
