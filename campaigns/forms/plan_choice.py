"""Choosing a plan in a form: the recommended one, unless the contract names another."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from campaigns.planner import MAX_WEB_ROWS
from plans import figures, units
from plans.catalogue import catalogue_names, catalogue_plan
from plans.comparison import compare
from plans.need import MAX_ITEMS, USUAL_D, USUAL_RISK, Need
from plans.plan import Plan
from plans.recommendation import Recommendation
from plans.text import InputError

MAX_AMOUNT_LENGTH = 60
PLAN_GROUPS = {
    "4:": _("IEC 605-7, sequential: decides as soon as the evidence allows"),
    "5:": _("IEC 605-7, fixed length"),
    "": _("Lieberman, sequential with no longest time"),
}


def plan_choices() -> Iterator[tuple[Any, Any]]:
    groups: dict[str, list[tuple[str, str]]] = {prefix: [] for prefix in PLAN_GROUPS}
    for name in catalogue_names():
        groups[name[:2] if ":" in name else ""].append((name, _plan_label(catalogue_plan(name, 1))))
    for prefix, plans in groups.items():
        yield PLAN_GROUPS[prefix], plans


def _plan_label(plan: Plan) -> str:
    label = _("%(name)s · risks %(alpha)s and %(beta)s · D %(d)s") % {
        "name": plan.name,
        "alpha": figures.percent(plan.alpha),
        "beta": figures.percent(plan.beta),
        "d": figures.number(plan.d),
    }
    if plan.max_time is None:
        return label
    return f"{label} · " + _("up to %s × MTBF") % figures.number(plan.max_time)


def amount_field(
    label: Any,
    help_text: Any = "",
    *,
    kind: type[forms.CharField] = numbers.AmountField,
    **options: Any,
) -> forms.CharField:
    """Text, so that `6 months` and `10%` can be typed."""
    options.setdefault("required", False)
    return kind(label=label, help_text=help_text, max_length=MAX_AMOUNT_LENGTH, **options)


def mtbf_field() -> forms.CharField:
    explanation = _(
        "The mean time between failures in the contract, such as 5000 or 2 years. "
        "A failure rate works too, such as 900 FIT."
    )
    return amount_field(_("Promised MTBF"), explanation, required=True)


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

    items = items_field()
    days = amount_field(_("Time available"), _("A number of days, or a length such as 6 months."))
    daily_use = amount_field(
        _("Daily use of one item"), _("Leave it empty if the items run round the clock.")
    )

    def resources(self, unit: str) -> dict[str, Any]:
        given = self.cleaned_data
        return {"items": given["items"]} | {
            name: units.parse_amount(given[name], its_unit, name) if given[name] else None
            for name, its_unit in (("days", "d"), ("daily_use", unit))
        }


class PlanChoiceForm(ResourcesForm):
    """Once valid, it holds the `chosen` plan, and the `recommendation` if that is what chose it."""

    PLAN_FIELDS = ("m0", "items", "days", "daily_use", "plan")

    need: Need | None = None
    chosen: Plan | None = None
    recommendation: Recommendation | None = None

    m0 = mtbf_field()
    plan = forms.ChoiceField(  # type: ignore[call-arg]  # the stubs lack template_name
        label=_("Plan named in the contract"),
        choices=lambda: [("", _("None: recommend a plan")), *plan_choices()],
        required=False,
        template_name="planner/parts/named_plan.html",
        help_text=_(
            "Each plan shows two risks. The first is that good equipment is rejected. The second "
            "is that equipment which fails D times as often as promised is accepted."
        ),
    )

    def plan_unit(self) -> str:
        raise NotImplementedError

    def clean(self) -> None:
        if self.errors or not self.cleaned_data["m0"]:
            return
        try:
            self._choose(units.canonical_unit(self.plan_unit()))
        except InputError as error:
            self.add_error(error.field if error.field in self.fields else None, str(error))

    def _choose(self, unit: str) -> None:
        m0 = units.parse_requirement(self.cleaned_data["m0"], unit)
        self.need = Need(m0, USUAL_RISK, USUAL_RISK, USUAL_D, unit, **self.resources(unit))
        if name := self.cleaned_data["plan"]:
            self.chosen = catalogue_plan(name, m0, unit)
        else:
            self.recommendation = compare(self.need, most_rows=MAX_WEB_ROWS).recommendation
            self.chosen = self.recommendation.candidate.plan
