"""Requirements that are verified by failure simulation or by prediction."""

from django.utils.translation import gettext as _

from accounts.languages import in_english
from accounts.models import User
from analysis.prediction import PredictionTarget
from analysis.requirement import criterion_to_document
from campaigns.models import Campaign, Requirement
from campaigns.models.requirement import Characteristic, Method
from campaigns.services.requirements import add_requirement
from campaigns.services.trial_rules import MAX_SCHEDULED
from plans.simulation.detection import DetectionPlan
from plans.simulation.document import SimulationPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.text import InputError

SIMULATED: dict[type, Characteristic] = {
    DetectionPlan: Characteristic.DETECTION_PROBABILITY,
    LocalisationPlan: Characteristic.LOCALISATION_EFFICIENCY,
    DurationPlan: Characteristic.MEAN_DURATION,
}


def add_simulated_requirement(
    user: User, campaign: Campaign, plan: SimulationPlan, *, title: str = ""
) -> Requirement:
    if (plan.n or 0) > MAX_SCHEDULED:
        message = _("The plan takes %(n)d trials, and a campaign holds at most %(most)d.")
        raise InputError(message % {"n": plan.n, "most": MAX_SCHEDULED})
    if isinstance(plan, DetectionPlan) and plan.true_d is None:
        raise InputError(str(plan.advice[0]), field="n")
    characteristic = SIMULATED[type(plan)]
    usual_title = plan.activity.label if isinstance(plan, DurationPlan) else characteristic.label
    requirement = Requirement(
        title=title or _stored(usual_title),
        characteristic=characteristic,
        method=Method.SIMULATION,
        plan=criterion_to_document(plan),
    )
    return add_requirement(user, campaign, requirement)


def add_predicted_requirement(
    user: User, campaign: Campaign, target: PredictionTarget, *, title: str = ""
) -> Requirement:
    characteristic = Characteristic(target.characteristic)
    requirement = Requirement(
        title=title or _stored(characteristic.label),
        characteristic=characteristic,
        method=Method.PREDICTION,
        plan=criterion_to_document(target),
    )
    return add_requirement(user, campaign, requirement)


@in_english()
def _stored(title: object) -> str:
    return str(title)
