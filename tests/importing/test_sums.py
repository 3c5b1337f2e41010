"""Tables of totals and months: nothing is counted twice, and nothing is lost."""

import pytest

from importing.findings import Setting
from tests.importing.support import answered, csv, refusal, totals, utc, xlsx

TWO = "Unit,Hours,Failures | A,4000,9 | B,4200,11"


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        (TWO + " | Fleet,8200,20", (2, 8200, 20)),
        ("Unit,Hours,Failures | All units,8200,20 | A,4000,9 | B,4200,11", (2, 8200, 20)),
        (
            "Unit,Month,Run hours,Failures | A,2025-01,300,1 | B,2025-01,400,2"
            " | Total,2025-01,700,3 | A,2025-02,100,0 | B,2025-02,200,1 | Total,2025-02,300,1",
            (2, 1000, 4),
        ),
        (TWO + " | Fleet,8200,3", (3, 16400, 23)),
        ("Unit,Hours,Failures | A,500,1 | B,500,1 | C,1000,2", (3, 2000, 4)),
    ],
)
def test_only_a_row_that_sums_the_others_is_left_out(text, figures):
    assert totals(csv(text)) == figures


def test_a_sum_under_any_other_name_is_asked_about():
    assert answered(csv(TWO + " | ACME,8200,20")) == (8200, 20)
    assert answered(csv(TWO + " | ACME,8200,20"), choose=[1]) == (16400, 40)


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("Unit,Hours,Failures | A,4000, | B,4200,", (8200, 0)),
        ("Unit,Hours,Failures | A,4000,n/a | B,4200,3", (8200, 3)),
        ("Month,Run hours,Failures | 2025-01,600,1 | 2025-02,600,0 | 2025-03,700,", (1900, 1)),
    ],
)
def test_a_count_that_may_not_be_known_is_asked_about(text, figures):
    assert answered(csv(text)) == figures


def test_blanks_and_dashes_are_zeros_where_nobody_writes_zero():
    assert totals(csv("Unit,Hours,Failures | A,4000, | B,4200,3 | C,100,-")) == (3, 8300, 3)


def test_totals_on_a_sheet_for_each_year():
    header = ["Unit", "Hours", "Failures"]
    book = xlsx({"2023": [header, ["A", 4000, 9]], "2024": [header, ["A", 4000, 4]]})
    figures = [answered(book, choose=[index]) for index in range(3)]
    assert figures == [(8000, 13), (4000, 4), (4000, 9)]


def test_a_sheet_for_each_item():
    months = [["Month", "Hours run", "Failures"], ["2025-01", 744, 1], ["2025-02", 672, 0]]
    assert answered(xlsx({"Pump 1": months, "Pump 2": months})) == (2 * 1416, 2)
    meters = [["Date", "Hour meter"], ["2025-01-13", 1000], ["2025-03-13", 1400]]
    assert answered(xlsx({"Pump 1": meters, "Pump 2": meters})) == (800, 0)


def test_totals_beside_the_months_that_they_sum_are_to_be_left_out():
    months = csv("Unit,Month,Run hours,Failures | A,2025-01,610,1")
    (fault,) = refusal(months, csv("Unit,Run hours,Failures | A,610,1")).findings.faults
    assert (fault.cure, "=ignore" in fault.message) == (Setting.LAYOUT, True)


def test_an_item_named_only_on_its_first_row():
    text = csv(
        "Machine,Month,Hours run,Failures | G1,2025-01,700,1 | ,2025-02,650,0"
        " | G2,2025-01,420,2 | ,2025-02,600,1"
    )
    assert answered(text) == (2370, 4)


def test_a_running_total_may_start_with_its_first_month():
    text = csv(
        "Unit,Month,Cumulative hours,Cumulative failures | A,2025-01,600,1 | A,2025-02,1200,3"
        " | A,2025-03,1900,4"
    )
    assert answered(text) == (1900, 4)
    assert answered(text, choose=[1]) == (1300, 3)


def test_a_total_for_the_year_to_date_starts_again():
    text = csv(
        "Month,Hours YTD,Failures YTD | 2024-11,600,1 | 2024-12,1200,3 | 2025-01,700,1"
        " | 2025-02,1300,2"
    )
    assert answered(text) == (1200 + 1300, 3 + 2)


def test_each_months_figure_outranks_its_running_total():
    text = csv("Month,Hours,Cumulative hours,Failures | 2025-01,600,600,1 | 2025-02,500,1100,2")
    assert totals(text) == (1, 1100, 3)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("Month,Units in service,Hours per day,Failures | 2025-01,50,8,1", 50 * 8 * 31),
        ("Serial,Start,End,Hours per day,Failures | A,2025-01-01,2025-01-11,8,1", 80),
        ("Serial,Installed,Usage (h/day),Failures | A,2025-01-02,8,1", 8 * 30),
        ("Serial,Days,Hours per day,Failures | A,10,8,1", 80),
        ("Serial,Start,End,Daily hours,Failures | A,2025-01-13 06:00,2025-01-13 18:00,8,1", 8),
        ("Serial,Start,End,Weekly hours,Failures | A,2025-01-06,2025-01-12,100,1", 100),
        ("Serial,Month,Monthly hours,Failures | A,2025-01,600,1", 600),
    ],
)
def test_use_for_each_day_counts_on_each_day(text, hours):
    assert totals(csv(text), as_of=utc("2025-02-01"))[1:] == (hours, 1)


@pytest.mark.parametrize(
    ("text", "gross"),
    [
        ("Asset,Total hours,Downtime hours,Failures | A,8760,50,2", 8760),
        ("Asset,Month,Hours,Downtime (h),Failures | A,2025-01,744,50,2", 744),
        ("Asset,Start,End,Downtime (min),Failures | A,2025-01-01,2025-01-11,3000,2", 240),
    ],
)
def test_downtime_beside_time_in_service_is_asked_about(text, gross):
    assert answered(csv(text)) == (gross - 50, 2)
    assert answered(csv(text), choose=[1]) == (gross, 2)


def test_downtime_does_not_come_off_twice():
    assert totals(csv("Asset,Uptime (h),Downtime (h),Failures | A,4000,50,9")) == (1, 4000, 9)
    ended = "Serial,Start,End,Event,Downtime (h) | A,2025-01-01,2025-01-11,failure,5"
    assert totals(csv(ended)) == (1, 240, 1)


@pytest.mark.parametrize(
    ("header", "second"),
    [("Qty tested", 77), ("N", 77), ("SS", 77), ("Nombre de pièces", 77), ("Passed", 75)],
)
def test_a_lot_earns_the_hours_of_each_unit(header, second):
    text = csv(f"Lot,{header},Test hours,Failures | L1,77,1000,0 | L2,{second},1000,2")
    assert answered(text) == (2 * 77 * 1000, 2)


@pytest.mark.parametrize(
    "text",
    [
        "Hours,Failures,Survivors | 100,1,9 | 200,2,7 | 300,1,6",
        "Time,At risk,Failed | 100,10,1 | 200,9,2 | 300,7,1",
    ],
)
def test_the_units_still_on_test_are_counted_once(text):
    assert totals(csv(text))[1:] == (100 + 2 * 200 + 7 * 300, 4)


@pytest.mark.parametrize(
    "text",
    [
        "Unit,Hours at failure,Total hours | A,200,1000 | A,700,1000 | B,450,900 | C,,800",
        "Unit,Total hours,1st failure,2nd failure | A,1000,200,700 | B,900,450, | C,800,,",
    ],
)
def test_times_of_failure_beside_each_items_total(text):
    assert totals(csv(text)) == (3, 2700, 3)
    assert totals(csv(text), repairable=False).time == 200 + 450 + 800


def test_a_column_for_each_date_of_failure():
    text = csv(
        "Serial,Commissioned,Failure 1,Failure 2 | A,01/01/2025,14/01/2025,02/01/2025"
        " | B,01/01/2025,15/01/2025,"
    )
    assert totals(text, as_of=utc("2025-01-31")) == (2, 1440, 3)


def test_uptime_starts_again_at_each_failure():
    text = csv("Machine,Uptime (h),Downtime (h),Cause | M,100,2,belt | M,200,3,fan | M,300,4,belt")
    assert answered(text) == (600, 3)


def test_an_item_that_failed_once_need_not_have_run_on():
    text = csv("Unit,Test hours,Failed at (h) | A,1000, | B,1000,300")
    assert answered(text) == (1300, 1)
    assert answered(text, choose=[1]) == (2000, 1)


@pytest.mark.parametrize("header", ["Burn-in hours", "Rated life (h)"])
def test_not_every_larger_figure_is_an_items_total(header):
    assert totals(csv(f"Unit,Hours to failure,{header} | A,300,1000 | B,500,1000")) == (2, 800, 2)


def test_a_quantity_of_survivors():
    assert answered(csv("Hours,Status,Qty | 300,Failed,1 | 1000,Survived,2")) == (2300, 1)


def test_a_state_for_each_month():
    text = csv("Unit,Month,Run hours,Status | A,2025-01,610,OK | A,2025-02,640,Failed")
    assert totals(text) == (1, 1250, 1)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("Month,Units in service,Downtime (h),Failures | 2025-01,100,50,2", 74_400 - 50),
        ("Lot,Quantity,Start,End,Downtime (h),Failures | X,10,2025-01-01,2025-01-11,50,2", 2350),
        (
            "Serial,Start,End,Failure date,Downtime (h) | A,2025-01-01,2025-01-31,2025-01-14,5"
            " | A,2025-01-01,2025-01-31,2025-01-18,3",
            720 - 5 - 3,
        ),
    ],
)
def test_each_hour_of_downtime_comes_off_once(text, hours):
    assert answered(csv(text)) == (hours, 2)


def test_a_total_that_no_longer_adds_up_is_asked_about():
    text = csv(
        "Unit,Month,Run hours,Failures | A,2025-01,300,1 | B,2025-01,200,2 | Total,2025-01,550,3"
    )
    assert answered(text) == (500, 3)
