"""Made-up generators with hour meters, which wear out: rejected, with a rising failure rate."""

from campaigns.models import Campaign
from campaigns.services.campaigns import close_campaign, start_campaign
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.readings import log_reading
from plans.catalogue import catalogue_plan
from reltest_site.demo.scenario import Scenario

START_DAYS_AGO, TEST_DAYS = 300, 240
HOURS_A_DAY = [11.5, 12.2, 10.8, 13.1, 12.6, 11.9]
# day of the test, generator, type
FAILURES = [
    (88.4, 4, "Fuel injector"),
    (131.6, 2, "Drive belt"),
    (158.3, 4, "Drive belt"),
    (172.7, 5, "Drive belt"),
    (185.5, 1, "Coolant pump"),
    (193.4, 6, "Drive belt"),
    (201.6, 4, "Coolant pump"),
    (208.3, 3, "Drive belt"),
    (213.7, 2, "Drive belt"),
    (218.4, 5, "Coolant pump"),
    (222.6, 1, "Drive belt"),
    (226.3, 4, "Drive belt"),
    (229.5, 6, "Fuel injector"),
    (232.4, 5, "Drive belt"),
    (237.6, 3, "Coolant pump"),
]


def load(scenario: Scenario) -> Campaign:
    campaign = scenario.draft(
        name="Diesel generators, first year",
        equipment="Generator DG-15 (made up)",
        description="Six generators with hour meters. Every name and figure here is made up.",
        plan=catalogue_plan("5:2", 2000),
    )
    supplier = scenario.supplier
    generators = add_items(supplier, campaign, [f"DG-{number}" for number in range(1, 7)])
    start_campaign(scenario.administration, campaign)
    for day in range(0, TEST_DAYS + 1, 60):
        for generator, hours in zip(generators, HOURS_A_DAY, strict=True):
            at = scenario.days_ago(START_DAYS_AGO - day)
            log_reading(supplier, generator, at=at, value=round(hours * day))
    for failed_on, number, kind in FAILURES:
        at, words = scenario.days_ago(START_DAYS_AGO - failed_on), f"{kind} worn out and replaced."
        log_failure(supplier, generators[number - 1], at=at, description=words, failure_type=kind)
    through = scenario.days_ago(START_DAYS_AGO - TEST_DAYS)
    close_campaign(scenario.administration, campaign, logs_complete_through=through)
    return campaign
