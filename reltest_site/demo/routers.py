"""A made-up fleet that is still running, with a proposal and a correction to decide on."""

from campaigns.fleet.pasted import ListedItem
from campaigns.models import Campaign, Item
from campaigns.services.campaigns import start_campaign
from campaigns.services.classifications import approve_classification, propose_classification
from campaigns.services.corrections import correct
from campaigns.services.failures import log_failure
from campaigns.services.items import enter_items
from campaigns.services.periods import start_items
from campaigns.sign_offs import start_of_month
from importing.values.item_details import ItemDetails
from plans.catalogue import catalogue_plan
from reltest_site.demo.scenario import Scenario

# days ago, router, type, what happened
FAILURES = [
    (171.4, 7, "Power supply", "No output on the 12 V rail."),
    (143.7, 31, "Optical module", "Loss of signal on port 2."),
    (118.2, 12, "Fan", "Fan 1 stalled, and the unit shut down on temperature."),
    (96.55, 22, "Line card", "Line card dead after the cabinet was flooded."),
    (71.3, 3, "Optical module", "Receive level drifted out of range."),
    (38.6, 18, "Power supply", "Input fuse blown, with no outside cause found."),
    (12.35, 26, "Line card", "All ports down after a thunderstorm."),
    (1.6, 35, "Fan", "Fan alarm, then shutdown."),
]
REPAIR_DAYS = 2
SITES = ("Harbour", "Hillside", "Old town", "Station")


def load(scenario: Scenario) -> Campaign:
    campaign = scenario.draft(
        name="Access routers, field trial",
        equipment="Access router AR-40 (made up)",
        description="Forty routers in street cabinets. Every name and figure here is made up.",
        plan=catalogue_plan("4:2", 36_000),
    )
    supplier, administration = scenario.supplier, scenario.administration
    listed = [ListedItem(f"AR-{n + 1:04d}", details=ItemDetails(SITES[n // 10])) for n in range(40)]
    routers = enter_items(supplier, campaign, listed).items
    start_campaign(administration, campaign, counts_from=scenario.days_ago(200))
    start_items(supplier, campaign, Item.objects.all(), at=scenario.days_ago(200))
    failures = []
    for days, number, kind, words in FAILURES:
        router, at = routers[number - 1], scenario.days_ago(days)
        restored_at = scenario.days_ago(days - REPAIR_DAYS) if days > REPAIR_DAYS else None
        stop = {"stopped": True, "restored_at": restored_at}
        failures.append(
            log_failure(supplier, router, at=at, description=words, failure_type=kind, **stop)
        )

    flood = propose_classification(
        supplier,
        failures[3],
        failure_class="misuse",
        stress="Standing water in the cabinet; the router is specified for dry indoor use.",
        evidence="The site visit found a water line 30 cm up the cabinet.",
    )
    approve_classification(administration, flood, reason="Our own site log confirms the flood.")
    propose_classification(
        supplier,
        failures[6],
        failure_class="misuse",
        stress="A surge of about 6 kV on the mains; the specification allows 2 kV.",
        evidence="The cabinet's surge counter tripped in the same minute, and its arrester burnt.",
    )
    reason = "The alarm log shows the shutdown an hour later than the ticket does."
    correct(supplier, failures[5], {"at": scenario.days_ago(38.6 - 1 / 24)}, reason=reason)
    scenario.sign_off(campaign, start_of_month(campaign))
    return campaign
