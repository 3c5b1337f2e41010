"""Filters for tests by simulation and predictions, on pages and in the report."""

from typing import Any

from django import template
from django.utils.translation import gettext as _

from analysis.acceptance import Assessment
from analysis.case import Case
from analysis.working import working
from campaigns.models import Campaign, Prediction
from campaigns.results.evidence import predictions_in_force
from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import Activity
from plans.simulation.table import allocation_table
from plans.simulation.wording import describe_plan

register = template.Library()

register.filter("plan_words", describe_plan)
register.filter("working", working)
register.filter("allocation_table", allocation_table)


@register.filter
def oc_chart(plan: object, compact: bool = False) -> str:
    """A detection plan's operating characteristic as a data URI; nothing for other plans."""
    if not isinstance(plan, DetectionPlan):
        return ""
    from analysis import charts

    probabilities, chances = zip(*plan.oc_curve(), strict=True)
    marks = {"p₀": plan.p0, "p₁": plan.p1}
    svg = charts.labelled_curves(
        [charts.Curve("", probabilities, chances)],
        _("True detection probability"),
        _("Chance of acceptance"),
        marks=[charts.Mark(name, p) for name, p in marks.items() if p is not None],
        x_percent=True,
        y_percent=True,
        compact=compact,
    )
    return charts.data_uri(svg)


@register.simple_tag
def trial_lines(case: Case, assessment: Assessment) -> list[dict[str, Any]]:
    """Each scheduled failure with its trial, if it has one, and its durations in table order."""
    trials = {trial.number: trial for trial in case.trials}
    return [
        {
            "failure": failure,
            "trial": (trial := trials.get(failure.number)),
            "minutes": [trial.minutes.get(activity) if trial else None for activity in Activity],
        }
        for failure in (assessment.schedule.failures if assessment.schedule else ())
    ]


@register.simple_tag
def submissions(campaign: Campaign, requirement_key: str) -> list[tuple[Prediction, bool]]:
    """A requirement's predictions, newest first, each with whether it is the one that counts."""
    in_force = predictions_in_force(campaign).get(int(requirement_key))
    found = Prediction.listed().filter(campaign=campaign, requirement=int(requirement_key))
    return [(one, one == in_force) for one in found.order_by("-pk")]
