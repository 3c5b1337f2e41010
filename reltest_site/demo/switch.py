"""A made-up switching system with a requirement of every kind."""

from django.core.files.base import ContentFile

from analysis.prediction import Predicted, PredictionTarget
from analysis.trials import Trial
from campaigns.models import Campaign, Item, Requirement
from campaigns.services import predictions, schedules
from campaigns.services.campaigns import close_campaign, start_campaign
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import start_items, stop_items
from campaigns.services.requirements import add_criterion
from campaigns.services.trials import record_trials
from importing.simulation.trials import TrialRow
from plans.catalogue import catalogue_plan
from plans.simulation.detection import design_detection
from plans.simulation.duration import Activity, DurationPlan
from plans.simulation.localisation import Shares, design_localisation
from plans.simulation.schedule import Component
from reltest_site.demo.scenario import Scenario

START_DAYS_AGO, TEST_DAYS = 200, 180
# day of the test, exchange, type
FAILURES = [
    (19.3, 2, "Line card"),
    (52.6, 1, "Power unit"),
    (88.4, 4, "Line card"),
    (131.7, 3, "Fan"),
]
CIRCUITS = (("output stuck", 60.0), ("no response", 40.0))
CAPACITORS = (("short circuit", 55.0), ("open circuit", 45.0))
PARTS = [
    Component("Line cards", "Integrated circuits", "Codec U3", 5200, CIRCUITS),
    Component("Line cards", "Integrated circuits", "Line driver U7", 4100),
    Component("Line cards", "Relays", "Test relay K1", 3900, (("stuck", 70.0), ("open", 30.0))),
    Component("Line cards", "Capacitors", "Coupling capacitor C12", 1500, CAPACITORS),
    Component("Switching matrix", "Integrated circuits", "Time switch U21", 3600),
    Component("Switching matrix", "Connectors", "Backplane connector J2", 900),
    Component("Control unit", "Integrated circuits", "Processor U1", 1700),
    Component("Control unit", "Integrated circuits", "Memory U9", 2300),
    Component("Control unit", "Connectors", "Bus connector J1", 400),
    Component("Power unit", "Capacitors", "Reservoir capacitor C3", 2100),
    Component("Power unit", "Relays", "Change-over relay K5", 600),
]
REPAIR_MINUTES = [
    *(22, 18, 35, 14, 27, 41, 19, 24, 16, 58, 21, 30, 17, 26, 33),
    *(12, 47, 23, 20, 29, 15, 38, 25, 19, 64, 28, 22, 31, 18, 24),
]
UNDETECTED = (10, 25)
TRACED_TO = {6: 2, 10: None, 17: 3, 22: 2}  # every other trial to one unit
STATEMENTS = {
    "functions_covered": "Call set-up, switching and charging for all 10,000 lines.",
    "functions_excluded": "Operator terminals, because calls go on without them.",
    "failure_definitions": "Complete: no call can be set up. Partial: 64 lines or more are lost.",
    "quality_programme": "Incoming inspection, and 48 hours of burn-in for every card.",
    "environmental_conditions": "An air-conditioned room at 18 to 27 °C.",
    "operating_conditions": "Continuous operation at the rated traffic.",
    "maintenance_actions": "Failed cards are exchanged on site.",
    "preventive_maintenance": "Air filters are changed twice a year, in service.",
    "corrective_resources": "One technician on call, on site within an hour.",
    "maintenance_support": "Spare cards on site, and a repair centre.",
    "models": "Parts count for the rates; a Markov model of the duplicated control.",
    "data_sources": "Field returns of the previous model (made up).",
}
# title, characteristic, limit, unit, predicted value
PREDICTIONS = [
    ("Loss of a group of lines", Predicted.FUNCTIONAL_FAILURE_RATE, 0.5, "per_year", 0.31),
    ("Complete outage", Predicted.COMPLETE_UNAVAILABILITY, 3, "minutes_per_year", 1.9),
    ("Partial outage", Predicted.PARTIAL_UNAVAILABILITY, 30, "minutes_per_year", 22),
]


def load(scenario: Scenario) -> Campaign:
    campaign = scenario.draft(
        name="Switching system, full acceptance",
        equipment="Digital exchange DX-10 (made up)",
        description="Reliability, maintainability and availability. Every figure here is made up.",
        plan=catalogue_plan("4:2", 3000),
    )
    administration = scenario.administration
    for plan in (
        design_detection(0.9, 0.1, d=3),
        design_localisation(Shares(0.85, 0.10, 0.65, 0.20), 0.1),
        DurationPlan(Activity.REPAIR, 30, 0.1),
    ):
        repair = add_criterion(administration, campaign, plan)
    predicted = {
        add_criterion(
            administration, campaign, PredictionTarget(characteristic, limit, unit), title=title
        ): value
        for title, characteristic, limit, unit, value in PREDICTIONS
    }
    start_campaign(administration, campaign)
    _run_in_the_field(scenario, campaign)
    _simulate_failures(scenario, campaign)
    for requirement, value in predicted.items():
        _predict(scenario, requirement, value, repair)
    through = scenario.days_ago(START_DAYS_AGO - TEST_DAYS)
    close_campaign(administration, campaign, logs_complete_through=through)
    return campaign


def _run_in_the_field(scenario: Scenario, campaign: Campaign) -> None:
    supplier = scenario.supplier
    exchanges = add_items(supplier, campaign, [f"DX-{number}" for number in range(1, 6)])
    start_items(supplier, campaign, Item.objects.all(), at=scenario.days_ago(START_DAYS_AGO))
    for day, number, kind in FAILURES:
        at, words = scenario.days_ago(START_DAYS_AGO - day), f"{kind} exchanged in service."
        log_failure(supplier, exchanges[number - 1], at=at, description=words, failure_type=kind)
    stop_items(
        supplier, campaign, Item.objects.all(), at=scenario.days_ago(START_DAYS_AGO - TEST_DAYS)
    )


def _simulate_failures(scenario: Scenario, campaign: Campaign) -> None:
    parts_list = schedules.submit_parts_list(scenario.supplier, campaign, PARTS)
    schedules.agree_parts_list(scenario.administration, parts_list)
    schedules.draw_failures(scenario.administration, campaign, len(REPAIR_MINUTES))
    rows = [
        TrialRow(Trial(n, n not in UNDETECTED, TRACED_TO.get(n, 1), {Activity.REPAIR: minutes}))
        for n, minutes in enumerate(REPAIR_MINUTES, 1)
    ]
    record_trials(scenario.administration, campaign, rows)


def _predict(
    scenario: Scenario, requirement: Requirement, value: float, repair: Requirement
) -> None:
    prediction = predictions.submit_prediction(
        scenario.supplier,
        requirement,
        value=value,
        statements=STATEMENTS,
        relies_on=[repair.pk],
        files=[ContentFile(b"A made-up calculation.\n", "calculation.txt")],
    )
    reason = "The field returns were reviewed with the supplier."
    predictions.agree_data_sources(scenario.administration, prediction, reason=reason)
