"""An MTBF, verified by a plan. The planner has its forms and its routes."""

from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from analysis.kinds.base import RequirementKind
from analysis.result import Evaluation
from campaigns.kinds.base import Presentation, standard
from campaigns.models import Campaign, Requirement
from campaigns.models.requirement import Characteristic, Method
from campaigns.services.log_rules import check_consequences
from plans.plan import Plan, require_valid_item_end
from plans.text import InputError


class FieldData(Presentation[Plan, Evaluation]):
    name = RequirementKind.FIELD_DATA
    label = Method.FIELD_DATA.label
    method = Method.FIELD_DATA
    characteristics = standard(
        Characteristic.GLOBAL_FAILURE_RATE, Characteristic.FUNCTIONAL_FAILURE_RATE
    )
    terms_template = "campaigns/kinds/field_data_terms.html"
    evidence_template = "campaigns/kinds/field_data.html"
    report_template = "reports/findings/field_data.html"

    def durations(self, plan: Plan) -> list[tuple[StrOrPromise, float]]:
        times = {
            gettext("Longest test"): plan.max_time,
            gettext("Test time per item"): plan.time_per_item,
        }
        return [(label, time) for label, time in times.items() if time]

    def check(self, campaign: Campaign, requirement: Requirement, plan: Plan) -> None:
        check_consequences(campaign, requirement.consequences)
        require_valid_item_end(plan, replaced=campaign.repairable)
        if plan.unit != campaign.unit:
            message = gettext(
                "The plan of “%(title)s” is in %(plan)s, but the campaign counts in %(campaign)s."
            )
            raise InputError(
                message % {"title": requirement, "plan": plan.unit, "campaign": campaign.unit}
            )
