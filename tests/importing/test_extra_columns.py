"""The further columns of real exports: most change nothing, and a few must be asked about."""

import pytest

from importing import Event, Layout
from tests.importing.support import answered, csv, read, refusal, totals, utc, warnings

TIME = csv("Serial,Start,End | A,2025-01-01,2025-01-31 | B,2025-01-01,2025-01-31")  # 1,440 h
JANUARY = {"in_service_from": utc("2025-01-01"), "as_of": utc("2025-01-31")}


def with_column(text, header, *cells):
    return "\n".join(map(",".join, zip(text.split("\n"), (header, *cells), strict=True)))


def failures(header, *cells):
    return with_column(csv("Serial,Reported | A,2025-01-05 | B,2025-01-09"), header, *cells)


@pytest.mark.parametrize(
    "column",
    [
        ("Priority", "High", "Low"),
        ("Work order", "WO-1", "WO-2"),
        ("Notes", "forced air cooling on", "shut down for holiday"),
        ("Comments", "fault log checked", "fail-safe test done"),
    ],
)
def test_a_further_column_beside_periods_raises_no_question(column):
    assert totals(with_column(TIME, *column))[1:] == (1440, 0)


def test_short_rows_with_a_priority_may_be_work_orders():
    text = csv(
        "Asset,Start,End,Priority | A,2025-01-02 08:00,2025-01-02 10:00,High"
        " | A,2025-01-20 08:00,2025-01-20 11:00,Low"
    )
    assert answered(text, **JANUARY) == (720 - 2 - 3, 2)


@pytest.mark.parametrize(
    "column",
    [
        ("RMA number", "431", "977"),
        ("RMA", "50231", "50377"),
        ("Returned", "yes", "no"),
        ("Error code", "E12", "E47"),
        ("Operating mode", "Running", "Standby"),
        ("Status", "Active", "Cleared"),
        ("Safety relevant", "yes", "no"),
        ("Chargeable", "yes", "yes"),
    ],
)
def test_a_further_column_beside_failures_raises_no_question(column):
    assert totals(TIME, failures(*column))[1:] == (1440, 2)


@pytest.mark.parametrize(
    "column",
    [
        ("Shift", "Day", "Night", "Day", "Day"),
        ("Colour", "Red", "Red", "Blue", "Blue"),
        ("Year built", "2015", "2015", "2018", "2018"),
        ("Build month", "2021-03", "2021-03", "2022-07", "2022-07"),
    ],
)
def test_a_further_column_beside_running_times_raises_no_question(column):
    text = with_column(csv("Unit,Hours | A,100 | A,450 | B,200 | B,700"), *column)
    assert totals(text)[1:] == (450 + 700, 4)


@pytest.mark.parametrize(
    "column",
    [
        ("Chargeable", "Yes", "No"),
        ("Relevant?", "1", "0"),
        ("Excluded", "", "x"),
        ("Counts towards MTBF", "Y", "N"),
        ("Scoring", "Chargeable", "Non-chargeable"),
    ],
)
def test_a_failure_marked_as_not_counting_is_asked_about(column):
    assert answered(TIME, failures(*column), choose=[0]) == (1440, 1)
    assert answered(TIME, failures(*column), choose=[1]) == (1440, 2)


def test_in_a_campaign_a_mark_excludes_no_failure():
    files = TIME, failures("Chargeable", "Yes", "No")
    options = {"in_campaign": True, "confirmed": frozenset({"marked-failures-are-left-out"})}
    assert totals(*files, **options).failures == 2
    assert warnings(*files, **options)["marked_failures"] == 1


def test_numbers_under_fault_may_be_codes():
    assert answered(TIME, failures("Fault", "12", "47"), choose=[0]) == (1440, 2)
    assert answered(TIME, failures("Fault", "2", "3"), choose=[1]) == (1440, 5)


def test_a_ticket_with_a_row_for_each_status_fails_at_the_first():
    text = csv("Ticket,Asset,Date,Status | T1,A,2025-01-08,Closed | T1,A,2025-01-05,Open")
    assert answered(text, **JANUARY) == (720, 1)
    log = read(text, confirmed=frozenset({"one-failure-per-reference"}), **JANUARY).log
    assert log.failures.at.tolist() == [utc("2025-01-05")]


def test_a_fault_that_is_raised_and_cleared_is_one():
    text = csv("Device,Date,Fault code,State | A,2025-01-05,F1,Raised | A,2025-01-06,F1,Cleared")
    assert refusal(text, **JANUARY).findings.questions[0].subject == "Cleared"
    events = {"Raised": Event.FAILURE, "Cleared": Event.IGNORE}
    assert totals(text, events=events, **JANUARY)[1:] == (720, 1)


def test_periods_of_standby_are_asked_about():
    text = csv(
        "Serial,Activity,Start,End | A,Running,2025-01-01,2025-01-11"
        " | A,Standby,2025-01-11,2025-01-13"
    )
    assert refusal(text).findings.questions[0].subject == "Standby"
    assert totals(text, events={"Standby": Event.IDLE}).time == 240


METER = csv("Serial,Date,Operating hours | A,2025-01-01,100 | A,2025-02-01,400 | A,2025-03-01,550")


@pytest.mark.parametrize("header", ["Description", "Category"])
def test_what_describes_the_item_makes_no_reading_a_failure(header):
    assert answered(with_column(METER, header, "Pump", "Pump", "Pump")) == (450, 0)


def test_failures_beside_a_meter_may_be_a_running_total():
    text = with_column(METER, "Total failures", "0", "1", "2")
    assert answered(text, choose=[0]) == (450, 2)
    assert answered(text, choose=[1]) == (450, 3)


def test_read_on_is_the_date_of_a_reading():
    reading = read(METER.replace("Date", "Read on"))
    assert reading.tables[0].layout == Layout.READINGS
    assert "log1.csv: “Read on” was taken as the date of each row." in map(
        str, reading.findings.warnings
    )


def test_hours_beside_remarks_may_be_readings_or_failures():
    text = with_column(METER, "Remarks", "oil changed", "fan noisy", "belt worn")
    assert answered(text, choose=[0]) == (550 - 100, 0)
    assert answered(text, choose=[1]) == (550, 3)


def test_a_rated_life_is_no_running_time():
    text = csv("Unit,Elapsed hours,Rated life (h) | A,100,20000 | A,450,20000")
    assert totals(text)[1:] == (450, 2)


def test_a_closed_date_is_no_question_beside_a_log_that_shows_its_stops():
    tickets = failures("Closed", "2025-01-07", "2025-01-10")
    assert refusal(TIME, tickets).findings.questions[0].subject == "downtime"
    assert totals(TIME + "\nA,2025-02-02,2025-02-03", tickets)[1:] == (1440 + 24, 2)
