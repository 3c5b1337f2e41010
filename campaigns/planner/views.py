"""The planner's pages. They write nothing: `adoption` hands a plan to a campaign."""

from collections.abc import Iterator, Sequence
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from django_stubs_ext import StrOrPromise

from accounts.forms.numbers import typed_number
from accounts.views.base import SignedInView
from accounts.views.service_form import show_refusal
from campaigns.planner import MAX_WEB_ROWS, forms
from campaigns.planner.offers import offer_beside
from campaigns.planner.targets import Target, targets_of
from campaigns.templatetags.plan_tags import calendar_time
from plans import figures
from plans.comparison import Need, compare
from plans.contract import contract_notices
from plans.demonstration import demonstration_notices, demonstration_plan
from plans.document import from_document
from plans.plan import Plan, Stated
from plans.sequential import design_sequential, sequential_notices
from plans.shortfall import Change
from plans.terminated.tables import alternative_rows, hand_rows
from plans.text import InputError, Notice

TABS = {
    "planner": _("Recommend a plan"),
    "planner-catalogue": _("Printed plans"),
    "planner-demonstration": _("Confidence level"),
    "planner-terminated": _("Fixed length"),
    "planner-sequential": _("Sequential"),
    "planner-contract": _("A contract's table"),
    "simulation-planner": _("Failure simulation"),
}
CHANGES = {
    "items": ("boxes", _("Add the items")),
    "days": ("calendar-plus", _("Add the days")),
    "d": ("sliders-horizontal", _("Raise the ratio")),
}
CARRIED = ("m0", "stated", "unit", "target")  # from one tab to the next


def planner_tabs(carried: dict[str, str] | None = None) -> Iterator[dict[str, Any]]:
    query = f"?{urlencode(carried)}" if carried else ""
    for name, label in TABS.items():
        url = reverse(name, args=["detection"] if name == "simulation-planner" else [])
        yield {"name": name, "label": label, "url": url + query}


class PlannerPage(SignedInView):
    """A form, and below it what `work_out` makes of the answers."""

    title = _("Planner")
    intro: StrOrPromise
    form_class: type[forms.PlannerForm]
    template_name = "planner/single.html"
    submit_label = _("Show the plan")
    form_method = "get"
    result_anchor = "#result"

    def work_out(self, form: Any) -> dict[str, Any]:
        raise NotImplementedError

    def get(self, request: HttpRequest) -> HttpResponse:
        asked = self.form_method == "get" and request.GET.keys() - set(CARRIED)
        return self.respond(request.GET if asked else None)

    def respond(self, data: Any) -> HttpResponse:
        source = data or self.request.GET
        carried = {name: source[name] for name in CARRIED if source.get(name)}
        targets = targets_of(self.user)
        target = next((one for one in targets if one.key == carried.get("target")), None)
        form = self.form_class(data, initial=_initial(target) | carried)
        form.factor = target.campaign.factor if target else 1.0
        context = {"view": self, "form": form, "targets": targets, "target": target}
        context["may_adopt"] = bool(targets) or self.user.may_create_campaigns
        context |= {"tabs": planner_tabs(carried), **self._result(form)}
        return render(self.request, self.template_name, context)

    def _result(self, form: forms.PlannerForm) -> dict[str, Any]:
        try:
            return self.work_out(form) if form.is_valid() else {}
        except InputError as error:
            show_refusal(form, error)
            return {}


def _initial(target: Target | None) -> dict[str, str]:
    if target is None:
        return {}
    if target.requirement is None:
        return {"unit": target.campaign.unit}
    plan = from_document(target.requirement.plan)
    return {"m0": typed_number(plan.stated_mtbf), "stated": plan.stated, "unit": plan.unit}


def _single(plan: Plan, notices: Sequence[Notice] = ()) -> dict[str, Any]:
    return {"plan": plan, "notices": notices}


def _given(form: forms.GivenPlanForm, plan: Plan, notices: Sequence[Notice] = ()) -> dict[str, Any]:
    return _single(plan, notices) | offer_beside(plan, MAX_WEB_ROWS, **form.pace())


class Compare(PlannerPage):
    intro = _("Say what the contract asks for and how much you can test. We recommend a plan.")
    form_class = forms.CompareForm
    template_name = "planner/compare.html"
    submit_label = _("Recommend a plan")
    result_anchor = ""  # the form folds away above its result

    def work_out(self, form: forms.CompareForm) -> dict[str, Any]:
        need = form.need()
        comparison = compare(need, most_rows=MAX_WEB_ROWS)
        recommendation = comparison.recommendation
        return {
            "need": need,
            "summary": list(_summary(need)),
            "comparison": comparison,
            "recommendation": recommendation,
            "changes": [self._offer(*advice) for advice in recommendation.advice],
            "plans": [candidate.plan for candidate in comparison.candidates],
            "titles": [candidate.title for candidate in comparison.candidates],
        }

    def _offer(self, change: Change, sentence: str) -> dict[str, Any]:
        query = self.request.GET.copy()
        query[change.field] = typed_number(change.value)
        icon, label = CHANGES[change.field]
        return {"sentence": sentence, "icon": icon, "label": label, "query": query.urlencode()}


def _summary(need: Need) -> Iterator[str]:
    if need.stated is Stated.M1 and need.d:
        yield _("MTBF at least %(mtbf)s") % {"mtbf": figures.amount(need.m0 / need.d, need.unit)}
    else:
        yield _("MTBF %(mtbf)s") % {"mtbf": figures.amount(need.m0, need.unit)}
    if need.items:
        text = ngettext("%(count)s item", "%(count)s items", need.items)
        yield text % {"count": figures.number(need.items)}
    if need.days:
        yield calendar_time(need.days)
    if need.acceleration != 1:
        yield _("accelerated × %(factor)s") % {"factor": figures.number(need.acceleration)}
    if need.d:
        yield f"D = {figures.number(need.d)}"


class Catalogue(PlannerPage):
    intro = _(
        "If your contract names a plan of IEC 605-7, MIL-HDBK-781 or Lieberman, look it up here "
        "and see its exact risks."
    )
    form_class = forms.CatalogueForm

    def work_out(self, form: forms.CatalogueForm) -> dict[str, Any]:
        return _given(form, form.chosen())


class Demonstration(PlannerPage):
    intro = _(
        "For a contract that asks for “an MTBF of at least 1,000 h, with 90 percent confidence”. "
        "Give the failures allowed to find the test time, or the test time to find the failures "
        "allowed. To find the number of items, give the failures allowed and the time per item."
    )
    form_class = forms.DemonstrationForm

    def work_out(self, form: forms.DemonstrationForm) -> dict[str, Any]:
        plan = demonstration_plan(form.request())
        return _given(form, plan, demonstration_notices(plan))


class Terminated(PlannerPage):
    intro = _(
        "Design a test whose length is known beforehand (IEC 605-7, clause 6). Give any two of the "
        "test time, the risks and the discrimination ratio. reltest works out the third, and how "
        "many failures are allowed."
    )
    form_class = forms.TerminatedForm

    def work_out(self, form: forms.TerminatedForm) -> dict[str, Any]:
        design = form.design()
        query = self.request.GET.copy()
        neighbours = []
        for plan in design.alternatives:
            query["c"] = str(plan.c)
            neighbours.append((plan.c, query.urlencode()))
        tables = {"alternatives": alternative_rows(design), "by_hand": hand_rows(design)}
        return _single(design.plan, design.warnings) | tables | {"neighbours": neighbours}


class Sequential(PlannerPage):
    intro = _(
        "Design a test that stops as soon as the evidence is enough. It is shorter on average."
    )
    form_class = forms.SequentialForm

    def work_out(self, form: forms.SequentialForm) -> dict[str, Any]:
        request = form.request()
        plan = design_sequential(request, most_rows=MAX_WEB_ROWS)
        return _single(plan, sequential_notices(request, plan))


class Contract(PlannerPage):
    intro = _(
        "Type or paste the table of accept and reject times from your contract, such as a plan "
        "of IEC 61124 or MIL-HDBK-781, and see its exact risks."
    )
    form_class = forms.ContractForm
    submit_label = _("Check the table")
    form_method = "post"  # a table is too long for an address

    def post(self, request: HttpRequest) -> HttpResponse:
        return self.respond(request.POST)

    def work_out(self, form: forms.ContractForm) -> dict[str, Any]:
        plan = form.chosen()
        return _given(form, plan, contract_notices(plan))
