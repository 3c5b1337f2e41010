"""Lieberman's example (Revue de statistique appliquée 9(4), 1961): one socket, twelve tubes."""

from datetime import timedelta

from campaigns.models import Campaign
from campaigns.services.campaigns import close_campaign, start_campaign
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from plans.catalogue import catalogue_plan
from reltest_site.demo.scenario import Scenario

LIVES = [624, 223, 1096, 38, 947, 784, 1249, 840, 982, 1471, 638]
SURVIVOR_HOURS = 1108


def load(scenario: Scenario) -> Campaign:
    campaign = scenario.draft(
        name="Vacuum tubes, Lieberman's example",
        equipment="Vacuum tube",
        description="The lives are those of Lieberman's 1961 example. The dates are made up.",
        plan=catalogue_plan("2F", 1000),
        repairable=False,
        time_zone="UTC",
    )
    tubes = add_items(
        scenario.supplier, campaign, [f"Tube {number:02d}" for number in range(1, 13)]
    )
    start_campaign(scenario.administration, campaign)
    at = scenario.days_ago(450)
    for tube, hours in zip(tubes, [*LIVES, SURVIVOR_HOURS], strict=True):
        start, at = at, at + timedelta(hours=hours)
        log_period(scenario.supplier, tube, start=start, end=at)
        if tube is not tubes[-1]:
            log_failure(scenario.supplier, tube, at=at)
    close_campaign(scenario.administration, campaign, logs_complete_through=at)
    return campaign
