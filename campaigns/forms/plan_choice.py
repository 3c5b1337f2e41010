"""Choosing a plan in a form: the recommended one, unless the contract describes another."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from accounts.views.service_form import show_refusal
from campaigns.forms.amounts import amount_field
from campaigns.forms.stated_mtbf import UNANSWERED, StatedMtbfForm, confidence_field, failures_field
from campaigns.planner import MAX_WEB_ROWS
from plans import figures, units
from plans.catalogue import catalogue_names, listed_plans, named_plan
from plans.comparison import compare
from plans.demonstration import Demonstration, demonstration_plan, most_failures
from plans.mil781 import mil_names
from plans.need import MAX_ITEMS, USUAL_D, USUAL_RISK, Need, daily_pace
from plans.plan import Kind, Method, Plan, Stated
from plans.recommendation import Recommendation
from plans.stated import StatedMtbf
from plans.text import InputError

PLAN_GROUPS = {
    (Method.IEC, Kind.SEQUENTIAL): _(
        "IEC 605-7, sequential: decides as soon as the evidence allows"
    ),
    (Method.IEC, Kind.TERMINATED): _("IEC 605-7, fixed length"),
    (Method.MIL, Kind.SEQUENTIAL): _("MIL-HDBK-781, sequential"),
    (Method.MIL, Kind.TERMINATED): _("MIL-HDBK-781, fixed length"),
    (Method.LIEBERMAN, Kind.SEQUENTIAL): _("Lieberman, sequential with no longest time"),
}


def plan_choices() -> Iterator[tuple[Any, Any]]:
    plans = listed_plans(catalogue_names(), Stated.M0) + listed_plans(mil_names(), Stated.M1)
    for group, title in PLAN_GROUPS.items():
        yield title, [(p.name, _plan_label(p)) for p in plans if (p.method, p.kind) == group]


def _plan_label(plan: Plan) -> str:
    label = _("%(name)s · risks %(alpha)s and %(beta)s · D %(d)s") % {
        "name": plan.name,
        "alpha": figures.percent(plan.alpha),
        "beta": figures.percent(plan.beta),
        "d": figures.number(plan.d),
    }
    if plan.max_time is None:
        return label
    longest = {"times": figures.number(plan.max_time), "mtbf": plan.stated}
    return f"{label} · " + _("up to %(times)s × %(mtbf)s") % longest


def items_field() -> numbers.IntegerField:
    return numbers.IntegerField(
        label=_("Items on test"),
        help_text=_("How many run at the same time."),
        min_value=1,
        max_value=MAX_ITEMS,
        required=False,
    )


class ResourcesForm(forms.Form):
    """How much testing can be done."""

    factor = 1.0  # of acceleration, in the campaign that the plan is for

    items = items_field()
    days = amount_field(_("Time available"), _("A number of days, or a length such as 6 months."))
    daily_use = amount_field(
        _("Daily use of one item"), _("Leave it empty if the items run round the clock.")
    )

    def resources(self, unit: str) -> dict[str, Any]:
        given = self.cleaned_data
        return {"items": given["items"], "acceleration": self.factor} | {
            name: units.parse_amount(given[name], its_unit, name) if given[name] else None
            for name, its_unit in (("days", "d"), ("daily_use", unit))
        }


class PlanChoiceForm(StatedMtbfForm, ResourcesForm):
    """Once valid, it holds the `chosen` plan, and the `recommendation` if that is what chose it."""

    PLAN_FIELDS = (
        "m0",
        "stated",
        "items",
        "days",
        "daily_use",
        "plan",
        "demonstrated_at",
        "failures",
    )

    need: Need | None = None
    chosen: Plan | None = None
    recommendation: Recommendation | None = None

    plan = forms.ChoiceField(  # type: ignore[call-arg]  # the stubs lack template_name
        label=_("Plan named in the contract"),
        choices=lambda: [("", _("None: recommend a plan")), *plan_choices()],
        required=False,
        template_name="planner/parts/named_plan.html",
        help_text=_(
            "Each plan shows two risks. The first is that good equipment is rejected. The second "
            "is that equipment which fails D times as often is accepted."
        ),
    )
    demonstrated_at = confidence_field(template_name="planner/parts/confidence.html")
    failures = failures_field(
        _("Leave it empty to allow as many as your items and the time available can."),
        template_name="forms/shown_elsewhere.html",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # `clean` asks for it, unless there is no figure or a confidence level settles it.
        self.fields["stated"].required = False

    def plan_unit(self) -> str:
        raise NotImplementedError

    def clean(self) -> None:
        if self.errors or not self.cleaned_data["m0"]:
            return
        try:
            self._choose(units.canonical_unit(self.plan_unit()))
        except InputError as error:
            if error.field == "confidence":  # a campaign's setting has that name too
                error.field = "demonstrated_at"
            show_refusal(self, error)

    def _choose(self, unit: str) -> None:
        given = self.cleaned_data
        if given["demonstrated_at"] or given["failures"] is not None:
            self.chosen = self._demonstration(unit)
            return
        if not given["stated"]:
            raise InputError(str(UNANSWERED), field="stated")
        mtbf = self.mtbf(unit)
        self.need = self._need(mtbf, unit)
        if given["plan"]:
            self.chosen = named_plan(given["plan"], mtbf, unit)
        else:
            self.recommendation = compare(self.need, most_rows=MAX_WEB_ROWS).recommendation
            self.chosen = self.recommendation.candidate.plan

    def _need(self, mtbf: StatedMtbf, unit: str) -> Need:
        usual = {"alpha": USUAL_RISK, "beta": USUAL_RISK, "d": USUAL_D}
        return Need.stating(mtbf, unit=unit, **usual, **self.resources(unit))

    def _demonstration(self, unit: str) -> Plan:
        """The shortest test with the failures allowed, or with as many as the time can allow."""
        self._require_demonstration()
        given, resources = self.cleaned_data, self.resources(unit)
        mtbf = StatedMtbf.parse(given["m0"], unit, Stated.M1, "m0")
        confidence = units.parse_fraction(given["demonstrated_at"], "confidence")
        asked = Demonstration(
            mtbf.value, confidence, unit, given["failures"] or 0, items=given["items"]
        )
        days, pace = resources["days"], daily_pace(1, resources["daily_use"], unit, self.factor)
        if days and pace and not given["items"] and given["failures"] is not None:
            return demonstration_plan(replace(asked, time_per_item=days * pace))
        self.need = self._need(mtbf, unit)
        if given["failures"] is None:
            if not (time := self.need.available_time):
                message = _(
                    "Give the failures allowed, such as 0. Or give the items on test and the time "
                    "available, and they will be worked out."
                )
                raise InputError(str(message), field="failures")
            asked = replace(
                asked, failures=most_failures(mtbf.value, 1 - confidence, time, unit, "days")
            )
        return demonstration_plan(asked)

    def _require_demonstration(self) -> None:
        given = self.cleaned_data
        if not given["demonstrated_at"]:
            message = _("Give the confidence level too, or leave the failures allowed empty.")
            raise InputError(str(message), field="demonstrated_at")
        if given["plan"]:
            message = _("Give either a named plan or a confidence level, not both.")
            raise InputError(str(message), field="plan")
        if given["stated"] == Stated.M0:
            message = _(
                "An MTBF with a confidence level is a minimum to be demonstrated. Choose that "
                "answer, or leave the confidence level empty."
            )
            raise InputError(str(message), field="stated")


def initial_choice(document: dict[str, Any]) -> dict[str, Any]:
    """The answers that describe a requirement's stored plan."""
    stated, method = document.get("stated", Stated.M0.value), document.get("method")
    initial = {"m0": document.get(stated), "stated": stated}
    if method == Method.DEMONSTRATION:
        level = numbers.typed_number(round(100 * (1 - document["beta"]), 10))
        return initial | {"demonstrated_at": f"{level}%", "failures": document["c"]}
    is_named = any(method == printed for printed, _kind in PLAN_GROUPS)
    return initial | {"plan": document["name"] if is_named else ""}
