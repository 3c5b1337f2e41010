"""What a form says, and where it leads, once it has given a draft its plan."""

from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from campaigns.forms.plan_choice import PlanChoiceForm, ResourcesForm
from campaigns.models import Requirement
from campaigns.planner.offers import offer_beside
from campaigns.planner.targets import Target
from plans import figures
from plans.comparison import Need, fits
from plans.plan import Plan
from plans.saving import MAX_UNASKED_ROWS


def follow_up(
    request: HttpRequest, form: PlanChoiceForm, requirement: Requirement, usual_url: str
) -> str:
    """The address to go to. It is the planner's if the recommended plan falls short."""
    assert form.chosen
    found = form.recommendation
    if found is None:
        _comment_on_given_plan(request, form.chosen, form.need, form.factor)
        return usual_url
    assert form.need
    if found.meets_need:
        text = _(
            "The draft has the recommended plan. It is on average the quickest that keeps each "
            "party's risk of a wrong verdict within %(risk)s."
        )
        messages.info(request, text % {"risk": figures.percent(form.need.alpha)})
        return usual_url
    warning = _(
        "Your time is too short for the usual risks. For now, the draft has the plan recommended "
        "below. Read its risks, and either keep it or make one of the changes offered."
    )
    messages.warning(request, warning)
    query = {name: form[name].data or "" for name in ("m0", "stated", *ResourcesForm.base_fields)}
    query |= {"alpha": f"{form.need.alpha:.0%}", "beta": f"{form.need.beta:.0%}"}
    query |= {"d": f"{form.need.d:g}", "unit": form.need.unit}
    query["target"] = Target(requirement.campaign, requirement).key
    return reverse("planner", query=query)


def _comment_on_given_plan(
    request: HttpRequest, plan: Plan, need: Need | None, factor: float
) -> None:
    if need and fits(plan, need) is False:
        messages.warning(request, _("The contract's plan may need more time than you have."))
    pace = {"items": need.items, "daily_use": need.daily_use} if need else {}
    saving = offer_beside(plan, MAX_UNASKED_ROWS, acceleration=factor, **pace).get("saving")
    if saving and saving.optimal:
        where = _("You can switch to it on the Specification page.")
        messages.info(request, f"{saving.sentence} {where}")
