"""A made-up campaign that is verified by simulation and prediction."""

from django.core.files.base import ContentFile

from analysis.prediction import STATEMENTS, Predicted, PredictionTarget
from campaigns.models import Campaign, Requirement
from campaigns.results import result_of
from campaigns.services import predictions, schedules
from campaigns.services.campaigns import start_campaign
from campaigns.services.requirements import add_criterion
from plans.simulation.detection import design_detection
from plans.simulation.duration import Activity, DurationPlan
from plans.simulation.schedule import Component

PARTS = [
    Component("Rack", "Relay", "K1", 3.0, (("open", 1.0),)),
    Component("Rack", "Fan", "=M1", 1.0),
]
STATED = dict.fromkeys(STATEMENTS, "Stated.")
OUTAGE = PredictionTarget(Predicted.COMPLETE_UNAVAILABILITY, 3, "minutes_per_year")


def specify(user, campaign):
    for plan in (design_detection(0.9, 0.1, n=25), DurationPlan(Activity.REPAIR, 20, 0.1)):
        add_criterion(user, campaign, plan)
    add_criterion(user, campaign, OUTAGE, title="Outage")


def started(cast):
    campaign = cast.draft(plan=None)
    specify(cast.buyer, campaign)
    start_campaign(cast.buyer, campaign)
    return campaign


def draw(cast, campaign, count=30):
    schedules.agree_parts_list(cast.buyer, schedules.submit_parts_list(cast.maker, campaign, PARTS))
    return schedules.draw_failures(cast.buyer, campaign, count)


def requirement(campaign, title):
    return Requirement.objects.get(campaign=campaign, title=title)


def predict(cast, campaign, **changes):
    submission = {"value": 2, "statements": STATED, "files": [ContentFile(b"1+1", "sum.txt")]}
    outage = requirement(campaign, "Outage")
    return predictions.submit_prediction(cast.maker, outage, **submission | changes)


def assessment(campaign):
    return result_of(Campaign.objects.get(pk=campaign.pk)).assessment


def finding(campaign, title):
    return next(one for one in assessment(campaign).findings if one.title == title)
