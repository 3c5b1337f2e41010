"""A made-up tram fleet, counted in km, whose contract has two clauses and no plan."""

from datetime import datetime, timedelta

from analysis.kinds.pattern import PatternLimit
from analysis.kinds.windows import WindowTarget
from analysis.month_span import MonthSpan
from analysis.months import number_of
from campaigns.models import Campaign
from campaigns.services.campaigns import start_campaign
from campaigns.services.entries import log_many
from campaigns.services.failures import enter_failure
from campaigns.services.items import add_items
from campaigns.services.readings import enter_reading
from campaigns.services.requirements import add_criterion
from campaigns.sign_offs import start_of_month
from reltest_site.demo.scenario import Scenario

MONTHS_RUN = 15
KM_A_DAY = [178, 192, 171, 185, 166, 197]
# For each type: the day of the test, and the tram.
FAILURES = {
    "Door drive": [(19, 2), (74, 5), (171, 1), (288, 3), (371, 6), (402, 2), (433, 4)],
    "Air conditioning": [(41, 4), (139, 6), (226, 2), (339, 1)],
    "Traction inverter": [(8, 1), (118, 3), (262, 5), (415, 3)],
    "Brake control": [(57, 6), (196, 4), (310, 5)],
    "Pantograph": [(96, 2), (243, 6), (356, 4)],
}


def load(scenario: Scenario) -> Campaign:
    campaign = scenario.draft(
        name="Trams, two-year warranty",
        equipment="Low-floor tram LT-30 (made up)",
        description="Six trams, read each month. Every name and figure here is made up.",
        unit="km",
    )
    supplier, administration = scenario.supplier, scenario.administration
    months = [_months_before(start_of_month(campaign), n) for n in range(MONTHS_RUN, -1, -1)]
    target = WindowTarget(16_000, 12, span=MonthSpan(months[0].date(), 24), monthly_time=33_000)
    for clause in (target, PatternLimit(failures=5, days=90)):
        add_criterion(administration, campaign, clause)
    trams = add_items(supplier, campaign, [f"Tram {number}" for number in range(101, 107)])
    start_campaign(administration, campaign, counts_from=months[0])
    readings = [
        {"item": tram, "at": month, "value": km * (month - months[0]).days}
        for month in months
        for tram, km in zip(trams, KM_A_DAY, strict=True)
    ]
    log_many(supplier, campaign, enter_reading, readings)
    failures = [
        {
            "item": trams[number - 1],
            "at": months[0] + timedelta(days=day, hours=6 + day % 15),
            "failure_type": kind,
            "description": "Taken out of service, and repaired at the depot.",
        }
        for day, number, kind in sorted((*one, kind) for kind in FAILURES for one in FAILURES[kind])
    ]
    log_many(supplier, campaign, enter_failure, failures)
    scenario.sign_off(campaign, months[-1])
    return campaign


def _months_before(first_day: datetime, count: int) -> datetime:
    year, month = divmod(number_of(first_day) - count, 12)
    return first_day.replace(year=year, month=month + 1)
