"""Months, pace and types, against values worked out by hand. Hour 0 is 1 January 1970."""

import pytest

from analysis import evaluate
from analysis.log import Standing
from analysis.pace import Basis
from plans.catalogue import catalogue_plan
from tests.analysis.logs import HOUR, failure, make_log, period, reading

DAY = 24


def judged(*rows, unit="h", **settings):
    """Plan 4:2 accepts at 220,000 with no failure."""
    return evaluate(make_log(*rows, unit=unit, **settings), catalogue_plan("4:2", 100_000, unit))


def months(*rows, **settings):
    found = judged(*rows, **settings).months
    return [(month.first_day.month, round(month.time, 6), month.failures) for month in found]


def test_time_and_counted_failures_are_dealt_into_months():
    periods = [period("A", 30 * DAY, 33 * DAY), period("B", 90 * DAY, 120 * DAY, quantity=2)]
    failures = [failure("A", 31 * DAY), failure("A", 32 * DAY, Standing.EXCLUDED)]
    assert months(periods, failures) == [(1, 24, 0), (2, 48, 1), (3, 0, 0), (4, 1440, 0)]


def test_months_follow_the_zone_and_its_clock_changes():
    """New York is five hours behind, and in 1970 it lost an hour on 26 April."""
    found = months([period("A", 90 * DAY, 121 * DAY)], time_zone="America/New_York")
    assert found == [(3, 5, 0), (4, 719, 0), (5, 20, 0)]


def test_a_meter_is_shared_in_proportion_and_an_instant_opens_its_month():
    readings = [reading("A", 21 * DAY, 0), reading("A", 51 * DAY, 300)]
    at_once = [period("B", 59 * DAY, 59 * DAY, amount=7)]
    assert months(at_once, (), readings, unit="km") == [(1, 100, 0), (2, 200, 0), (3, 7, 0)]


def test_a_log_without_dates_or_records_has_no_months():
    assert months([period("A", 0, 5)], dated=False) == months() == []


def test_types_are_compared_without_case():
    names = ["psu", "PSU", "Power  amp", "PSU", "power amp", ""]
    failures = [failure("A", at + 1, failure_type=name) for at, name in enumerate(names)]
    bars = judged([period("A", 0, 9)], failures).failure_types.bars
    assert [(bar.label, bar.count) for bar in bars] == [("PSU", 3), ("Power amp", 2), ("", 1)]


def day_earning(amount, *rows, today, **settings):
    pace = judged(*rows, as_of=today * DAY, **settings).pace
    at = pace.instant_earning(amount)
    return pace.basis, at and pytest.approx(at / HOUR / DAY)


def test_running_items_earn_by_the_clock_and_a_stopped_one_earns_nothing():
    periods = [period("A", 0, None), period("B", 0, None), period("C", 0, 19 * DAY)]
    assert day_earning(480, periods, today=20) == (Basis.RUNNING, 30)


def test_closed_periods_go_on_from_their_last_entry_at_the_rate_of_ninety_days():
    periods = [period("A", 0, 10 * DAY), period("A", 10 * DAY, 100 * DAY, amount=720)]
    assert day_earning(400, periods, today=110) == (Basis.RECENT_USE, 150)


def test_each_odometer_goes_on_from_its_own_last_reading():
    """By day 50, A has run 100 km since day 40 and B 600 since day 20; then 30 a day together."""
    readings = [reading("A", 0, 0), reading("A", 40 * DAY, 400)]
    readings += [reading("B", 0, 0), reading("B", 20 * DAY, 400)]
    assert day_earning(1000, (), (), readings, today=50, unit="km") == (Basis.RECENT_USE, 60)


def test_meters_add_to_running_items():
    readings = [reading("B", 0, 0), reading("B", 20 * DAY, 120)]
    assert day_earning(300, [period("A", 0, None)], (), readings, today=20)[1] == 30


@pytest.mark.parametrize(
    ("periods", "today", "basis"),
    [
        ([], 5, Basis.NO_TIME),
        ([period("A", 0, 8)], 5, Basis.TOO_SHORT),
        ([period("A", 0, 30 * DAY)], 121, Basis.STALE),
    ],
)
def test_no_date_is_given_without_grounds(periods, today, basis):
    assert day_earning(100, periods, today=today) == (basis, None)


def test_a_fleet_that_has_lost_every_unit_is_idle():
    rows = [period("A", 0, None)], [failure("A", 20 * DAY)]
    assert day_earning(100, *rows, today=30, repairable=False) == (Basis.IDLE, None)


def test_no_forecast_enters_what_a_report_embeds():
    assert {"pace", "failure_types"}.isdisjoint(judged([period("A", 0, 9)]).to_json())
