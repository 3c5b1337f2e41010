"""What each planner page asks for. Amounts are text, so that `6 months` and `10%` can be typed."""

import json
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from campaigns.forms.campaign import plan_choices
from campaigns.forms.fields import TextField
from plans import sequential, terminated, units
from plans.catalogue import catalogue_plan
from plans.comparison import Need
from plans.contract import Scale, contract_plan
from plans.document import from_document
from plans.optimal import Objective
from plans.pasted import LONGEST_TEXT
from plans.plan import LONGEST_NAME, Method, Plan
from plans.text import InputError


def _text(
    label: Any,
    help_text: Any = "",
    *,
    initial: str = "",
    required: bool = False,
    kind: Any = numbers.AmountField,
) -> Any:
    return kind(label=label, help_text=help_text, initial=initial, required=required, max_length=60)


def _d(**options: Any) -> Any:
    explanation = _("Equipment with an MTBF D times too low should be rejected. Often 1.5 to 3.")
    return _text(_("Discrimination ratio (D)"), explanation, kind=numbers.RatioField, **options)


def _alpha(**options: Any) -> Any:
    explanation = _("The chance that equipment as good as promised is rejected.")
    return _text(_("Supplier's risk (α)"), explanation, kind=numbers.RatioField, **options)


def _beta(**options: Any) -> Any:
    explanation = _("The chance that equipment with an MTBF D times too low is accepted.")
    return _text(_("Administration's risk (β)"), explanation, kind=numbers.RatioField, **options)


def _items() -> Any:
    return numbers.IntegerField(
        label=_("Items on test (n)"),
        help_text=_("How many run at the same time."),
        min_value=1,
        max_value=10**9,
        required=False,
    )


class PlannerForm(forms.Form):
    """`rows` lays the fields out; those in `more` wait under “More options”."""

    rows: tuple[tuple[str, ...], ...] = ()
    more: tuple[str, ...] = ()

    m0 = _text(
        _("Promised MTBF (m0) or failure rate"),
        _("Such as 5000, 2 years, 900 FIT or 0.02/year."),
        required=True,
    )
    unit = _text(
        _("Unit"),
        _("h for hours, d for days, km, cycles…"),
        initial="h",
        required=True,
        kind=forms.CharField,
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
        return {"m0": units.parse_requirement(self.cleaned_data["m0"], unit), "unit": unit}

    def ratios(self, *names: str) -> dict[str, Any]:
        texts = {name: self.cleaned_data[name] for name in names}
        return {n: units.parse_fraction(text, n) if text else None for n, text in texts.items()}

    def amounts(self, *names: str, unit: str = "") -> dict[str, Any]:
        unit = unit or self.cleaned_data["unit"]
        texts = {name: self.cleaned_data[name] for name in names}
        return {n: units.parse_amount(text, unit, n) if text else None for n, text in texts.items()}


class CompareForm(PlannerForm):
    rows = (("m0", "unit"), ("items", "days", "daily_use"), ("alpha", "beta", "d"))

    items = _items()
    days = _text(_("Time available"), _("In days, or such as 6 months."))
    daily_use = _text(_("Use of one item a day"), _("Leave empty for round the clock."))
    alpha = _alpha(initial="10%", required=True)
    beta = _beta(initial="10%", required=True)
    d = _text(
        _("Discrimination ratio (D)"),
        _("Often 1.5 to 3. Leave it empty to find the best that your time allows."),
        initial="2",
    )

    def need(self) -> Need:
        return Need(
            **self.requirement(),
            **self.ratios("alpha", "beta", "d"),
            **self.amounts("daily_use"),
            **self.amounts("days", unit="d"),
            items=self.cleaned_data["items"],
        )


class CatalogueForm(PlannerForm):
    rows = (("m0", "unit"), ("plan",))

    plan = forms.ChoiceField(label=_("Plan"), choices=plan_choices, initial="4:2")

    def chosen(self) -> Plan:
        return catalogue_plan(self.cleaned_data["plan"], **self.requirement())


class TerminatedForm(PlannerForm):
    rows = (("m0", "unit"), ("items", "time_per_item", "total_time"), ("alpha", "beta", "d"))
    more = ("guarantee", "max_d", "c", "ends_per_item", "unreplaced")

    items = _items()
    time_per_item = _text(_("Time per item (t*)"), _("Such as 4380 or 6 months."))
    total_time = _text(_("Or the total time (T*)"), _("Of all items together."))
    alpha, beta, d = _alpha(), _beta(), _d()
    guarantee = forms.BooleanField(
        label=_("Never let the true risks exceed those given"),
        help_text=_("Our own rule. The standard's takes the nearest risks, higher or lower."),
        required=False,
    )
    max_d = _text(_("Warn if the true D exceeds"))
    c = numbers.IntegerField(
        label=_("Failures allowed (c)"), help_text=_("Overrides the rule."), required=False
    )
    ends_per_item = forms.BooleanField(
        label=_("End when each item has run its time, not on the total"), required=False
    )
    unreplaced = forms.BooleanField(
        label=_("Failed items are not repaired or replaced"), required=False
    )

    def request(self) -> terminated.Request:
        plain = ("items", "c", "guarantee", "ends_per_item")
        return terminated.Request(
            **self.requirement(),
            **self.ratios("alpha", "beta", "d", "max_d"),
            **self.amounts("total_time", "time_per_item"),
            **{name: self.cleaned_data[name] for name in plain},
            replaced=not self.cleaned_data["unreplaced"],
        )


class SequentialForm(PlannerForm):
    rows = (("m0", "unit"), ("alpha", "beta", "d"), ("method", "max_time"))

    alpha = _alpha(initial="10%", required=True)
    beta = _beta(initial="10%", required=True)
    d = _d(initial="2", required=True)
    method = forms.ChoiceField(
        label=_("Method"),
        choices=[
            (Objective.M0.value, _("Optimal: quickest if the MTBF is as promised")),
            (Objective.MEAN.value, _("Optimal: quickest on average at m0 and m1")),
            (Method.WALD.value, _("Wald's straight lines")),
        ],
    )
    max_time = _text(_("Longest total time"), _("If empty, one is chosen; Wald's plan has none."))

    def request(self) -> sequential.Request:
        method = self.cleaned_data["method"]
        how: dict[str, Any] = (
            {"method": Method.WALD} if method == Method.WALD else {"objective": Objective(method)}
        )
        return sequential.Request(
            **self.requirement(),
            **self.ratios("alpha", "beta", "d"),
            **self.amounts("max_time"),
            **how,
        )


class ContractForm(PlannerForm):
    rows = (("boundaries",), ("scale", "name"), ("m0", "unit"), ("alpha", "beta", "d"))

    boundaries = TextField(
        label=_("Table of boundaries"),
        help_text=_(
            "One line for each number of failures from 0: failures, reject time, accept time. "
            "Write - where there is none. The text of a plan.json works too."
        ),
        rows=9,
        max_length=LONGEST_TEXT,
    )
    scale = forms.ChoiceField(
        label=_("The times are"),
        choices=[
            (Scale.M0.value, _("Multiples of m0, the promised MTBF (IEC)")),
            (Scale.M1.value, _("Multiples of m1 = m0/D (MIL-HDBK-781)")),
            (Scale.UNIT.value, _("Amounts in the unit")),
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
        figures = self.ratios("alpha", "beta", "d") | self.requirement()
        return contract_plan(
            given["boundaries"], Scale(given["scale"]), name=given["name"], **figures
        )

    def _pasted_document(self) -> Plan:
        wanted = self.requirement()
        try:
            document = json.loads(self.cleaned_data["boundaries"])
            plan = from_document(document, unit=wanted["unit"]).in_unit(wanted["unit"])
        except (ValueError, RecursionError) as error:
            raise InputError(str(error), field="boundaries") from None
        if abs(plan.m0 / wanted["m0"] - 1) > 1e-6:
            message = _("The pasted plan is for an MTBF of %g.") % plan.m0
            raise InputError(message, field="m0")
        return plan
