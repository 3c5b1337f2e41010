"""A made-up bench test that accepts, with an excluded failure of each class."""

from datetime import datetime

from campaigns.fleet.pasted import ListedItem
from campaigns.models import Campaign, Failure, Item
from campaigns.services import corrective_actions
from campaigns.services.campaigns import close_campaign, start_campaign
from campaigns.services.classifications import approve_classification, propose_classification
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items, enter_items
from campaigns.services.periods import start_items, stop_items
from campaigns.services.statements import agree_specification, countersign
from importing.values.item_details import ItemDetails, ItemStatus
from plans.catalogue import catalogue_plan
from reltest_site.demo.scenario import Scenario

START_DAYS_AGO, TEST_DAYS = 150, 95
SITES = ("Room-temperature bench", "Cold chamber", "Vibration table")
# day of the test, radio, type, what happened
FAILURES = [
    (6.4, 2, "Connector", "Antenna connector cracked."),
    (13.6, 9, "Connector", "Antenna connector cracked."),
    (21.3, 5, "Power amplifier", "Output power fell by 6 dB."),
    (33.55, 11, "Regulator", "The supply regulator failed short-circuit."),
    (33.55, 11, "Synthesiser", "Synthesiser destroyed by overvoltage."),
    (47.45, 7, "Display", "Display shattered."),
    (62.7, 1, "Oscillator", "Frequency drifted out of tolerance."),
]


def load(scenario: Scenario) -> Campaign:
    campaign = scenario.draft(
        name="Mobile radios, bench test",
        equipment="Mobile radio MR-7 (made up)",
        description="Twelve radios and two spares. Every name and figure here is made up.",
        plan=catalogue_plan("4:2", 6000),
    )
    supplier = scenario.supplier
    radios = enter_items(supplier, campaign, [_radio(number) for number in range(1, 13)]).items
    spare = ItemDetails("Store", {"Firmware": "2.1"}, ItemStatus.SPARE)
    add_items(supplier, campaign, ["MR-101", "MR-102"], details=spare)
    agree_specification(supplier, campaign)
    start_campaign(scenario.administration, campaign, counts_from=_day(scenario, 0))
    start_items(supplier, campaign, Item.objects.filter(spare=False), at=_day(scenario, 0))
    failures = [
        log_failure(
            supplier,
            radios[number - 1],
            at=_day(scenario, day),
            description=words,
            failure_type=kind,
            restored_at=_day(scenario, day + 1),
        )
        for day, number, kind, words in FAILURES
    ]
    stop_items(supplier, campaign, Item.objects.all(), at=_day(scenario, TEST_DAYS))
    _correct_the_connector(scenario, campaign)
    _exclude(scenario, primary=failures[3], secondary=failures[4], dropped=failures[5])
    scenario.sign_off(campaign, _day(scenario, TEST_DAYS))
    close_campaign(
        scenario.administration, campaign, logs_complete_through=_day(scenario, TEST_DAYS)
    )
    countersign(supplier, campaign)
    return campaign


def _radio(number: int) -> ListedItem:
    firmware = {"Firmware": "2.0" if number < 9 else "2.1"}
    return ListedItem(f"MR-{number:03d}", details=ItemDetails(SITES[number % 3], firmware))


def _day(scenario: Scenario, day: float) -> datetime:
    return scenario.days_ago(START_DAYS_AGO - day)


def _correct_the_connector(scenario: Scenario, campaign: Campaign) -> None:
    action = corrective_actions.propose_corrective_action(
        scenario.supplier,
        campaign,
        failure_type="Connector",
        description="The moulded connector was replaced by a machined one in all twelve radios.",
        applied_at=_day(scenario, 18),
        applied_to_all=True,
        proof="Ten new connectors passed 5,000 mating cycles; the old ones cracked before 400.",
    )
    reason = "We witnessed the cycling test and the refit."
    corrective_actions.approve_corrective_action(scenario.administration, action, reason=reason)


def _exclude(scenario: Scenario, primary: Failure, secondary: Failure, dropped: Failure) -> None:
    overvoltage = propose_classification(
        scenario.supplier,
        secondary,
        failure_class="secondary",
        primary=primary,
        evidence="The bench recorder shows 13 V on the 5 V rail as the regulator failed.",
    )
    approve_classification(scenario.administration, overvoltage, reason="The recording is clear.")
    fall = propose_classification(
        scenario.supplier,
        dropped,
        failure_class="misuse",
        stress="A fall of 2 m onto concrete; the specification allows 1 m.",
        evidence="The bench log records that the radio fell from the top shelf while being moved.",
    )
    approve_classification(scenario.administration, fall, reason="Our inspector was present.")
