"""`{% show_plan plan %}` and its parts, for the planner and a campaign's specification."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from django import template
from django.db.models import Sum
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from campaigns.fleet.facts import live_items
from campaigns.models import Requirement
from campaigns.planner.offers import offer_beside
from campaigns.planner.signed_plan import sign_plan
from campaigns.planner.targets import Target
from plans import boundaries, figures, meaning, wording
from plans.characteristic import characteristic_rows
from plans.oc import true_risks
from plans.plan import Plan
from plans.saving import MAX_UNASKED_ROWS

MAX_OPEN_TABLE_ROWS = 25

register = template.Library()
register.filter("sealed", sign_plan)
register.filter("true_risks", true_risks)
register.filter("plan_origin", wording.origin)
register.filter("plan_caveat", wording.caveat)
register.filter("accept_meaning", meaning.accept_meaning)


@register.inclusion_tag("planner/parts/plan.html")
def show_plan(plan: Plan) -> dict[str, Any]:
    return {
        "plan": plan,
        "plans": (plan,),
        "rule": wording.rule(plan),
        "meaning": f"{meaning.stated_sentence(plan)} {meaning.accept_meaning(plan)}",
        "chances": wording.suppliers_chances(plan),
        "facts": wording.facts(plan),
        "characteristic": characteristic_rows(plan),
    }


@register.inclusion_tag("planner/parts/draft_saving.html")
def offer_optimal(requirement: Requirement, plan: Plan) -> dict[str, Any]:
    """For a draft. The saving in days counts the items that are listed so far."""
    listed = live_items(requirement.campaign).filter(spare=False, retired=False)
    items = plan.items or listed.aggregate(units=Sum("quantity"))["units"]
    offer = offer_beside(
        plan, MAX_UNASKED_ROWS, items=items, acceleration=requirement.campaign.factor
    )
    return offer | {"target": Target(requirement.campaign, requirement)}


@register.inclusion_tag("planner/parts/boundaries.html")
def show_boundaries(plan: Plan) -> dict[str, Any]:
    rows = boundaries.rows(plan)
    return {"plan": plan, "rows": rows, "is_long": len(rows) > MAX_OPEN_TABLE_ROWS}


@register.inclusion_tag("planner/parts/curves.html")
def show_curves(plans: Sequence[Plan], titles: Sequence[str] = ()) -> dict[str, Any]:
    labels = tuple(titles or map(wording.title, plans))
    return dict(_curves(tuple(plans), labels, get_language()))


@register.filter
def calendar_time(days: float) -> str:
    if days < 1:
        return _("under a day")
    if days >= 730:
        return _("%s years") % figures.number(days / 365, 2)
    return ngettext("%d day", "%d days", round(days)) % round(days)


@lru_cache(maxsize=32)
def _curves(
    plans: tuple[Plan, ...], labels: tuple[str, ...], language: str | None
) -> dict[str, Any]:
    """`language` is only part of the cache's key."""
    from analysis import charts

    return {
        "oc": charts.data_uri(charts.oc_curves(plans, labels=labels, compact=True)),
        "time": charts.data_uri(charts.expected_time_curves(plans, labels=labels, compact=True)),
    }
