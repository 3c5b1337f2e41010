"""Made-up logs in the shapes that people keep, with figures worked out by hand."""

import datetime as dt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.history import accumulate
from importing import Event, Layout
from tests.importing.support import csv, read, refusal, totals, utc, warnings, xlsx

JANUARY = csv("item,start,end | A,2024-01-01,2024-02-01")  # 744 h
NOT_REPAIRED = {"repairable": False}
KM = {"unit": "km"}
FROM_NEW_YEAR = {"in_service_from": utc("2024-01-01"), "as_of": utc("2024-02-01")}

SHAPES = {
    "totals": ("Unit,Operating hours,Failures | A,4000,9 | B,4200,0", (2, 8200, 9)),
    "totals with a status": (
        "Unit,Hours,Failures,Status | A,400,3,Active | B,100,0,Active",
        (2, 500, 3),
    ),
    "totals headed total": (
        "Serial,Total hours,Total failures,MTBF | A,900,3,300 | B,50,0,",
        (2, 950, 3),
    ),
    "totals headed no.": ("Serial,Hours,No. failures | A,900,3 | B,50,0", (2, 950, 3)),
    "totals in German": ("Gerät;Betriebsstunden;Ausfälle | A;900;3 | B;50;0", (2, 950, 3)),
    "one total": ("Hours,Failures | 16000,40", (1, 16000, 40)),
    "totals of a fleet": ("Model,Units,Total hours,Failures | X,10,5000,3", (1, 5000, 3)),
    "totals of a lot": ("Lot,Quantity,Test hours,Failures | X,10,500,3", (1, 5000, 3)),
    "device hours": ("Lot,Quantity,Device hours,Failures | X,10,5000,3", (1, 5000, 3)),
    "numbered months": ("Month,Hours,Failures | 1,600,2 | 2,650,0 | 3,700,1", (1, 1950, 3)),
    "months with no year": ("Unit,Month,Hours,Failures | A,Jan,600,2 | A,Feb,650,0", (1, 1250, 2)),
    "monthly rows": (
        "Machine,Month,Hours,Failures | A,2025-01,610,1 | A,2025-02,640,2",
        (1, 1250, 3),
    ),
    "Nov-96": ("Month,Flight hours,Failures | Nov-96,5200,3 | Dec-96,4100,1", (1, 9300, 4)),
    "French months": (
        "Mois;Machine;Heures;Pannes | janv.-25;A;10,5;1 | févr.-25;A;20;0",
        (1, 30.5, 1),
    ),
    "01.2025": ("Monat;Anlage;Stunden;Ausfälle | 01.2025;A;100;1 | 02.2025;A;20;0", (1, 120, 1)),
    "202501": ("Asset,Period,Hours,Failures | A,202501,100,1 | A,202502,200,0", (1, 300, 1)),
    "year and month": (
        "Year,Month,Unit,Hours,Failures | 2024,12,A,100,1 | 2025,1,A,200,2",
        (1, 300, 3),
    ),
    "years": ("Unit,Year,Hours,Failures | A,2022,4000,1 | A,2023,5000,2", (1, 9000, 3)),
    "quarters": ("Unit,Quarter,Hours,Failures | A,2024-Q4,2000,1 | A,Q1 2025,2100,2", (1, 4100, 3)),
    "weeks": ("Unit,Week,Hours,Failures | A,2025-W01,160,1 | A,2025-W02,168,0", (1, 328, 1)),
    "week ending": ("Unit,Week ending,Hours | A,2025-01-05,150 | A,2025-01-12,168", (1, 318, 0)),
    "months as dates": (
        "Unit,Month,Hours,Failures | A,2025-01-01,610,1 | A,2025-02-01,640,0",
        (1, 1250, 1),
    ),
    "dated months": (
        "Unit,Date,Hours,Failures | A,2025-01-31,610,1 | A,2025-02-28,400,0 | A,2025-03-31,700,2 "
        "| A,2025-04-30,300,0",
        (1, 2010, 3),
    ),
    "cumulative months": (
        "Unit,Month,Hours,Cumulative failures | A,2025-01,600,1 | A,2025-02,500,3",
        (1, 1100, 3),
    ),
    "a meter by month": ("Unit,Month,Hour meter | A,2025-01,9000 | A,2025-02,9500", (1, 500, 0)),
    # 100 × 744 h + 120 × 672 h
    "installed base": (
        "Month,Installed base,Returns | 2025-01,100,2 | 2025-02,120,3",
        (1, 155040, 5),
    ),
    "dated base": (
        "Date,Units in service,Failures | 2025-01-01,100,2 | 2025-02-01,120,3",
        (1, 155040, 5),
    ),
    "base and hours": ("Month,Units,Hours,Failures | 2025-01,10,5000,2", (1, 5000, 2)),
    "month columns": ("Serial,Jan 2025,Feb 2025,Total | A,700,,700 | B,,600,600", (2, 1300, 0)),
    "ISO month columns": (
        "Serial,2025-01,2025-02,Failures | A,700,650,3 | B,400,600,0",
        (2, 2350, 3),
    ),
    "year columns": ("Hours run | Serial,2023,2024 | A,7000,6500", (1, 13500, 0)),
    "titled month columns": ("Hours in 2025 | Serial,Jan,Feb | A,7,6", (1, 13, 0)),
    "rows of measures": (
        "Serial,Measure,Jan-25,Feb-25 | A,Hours,700,650 | A,Failures,2,1",
        (1, 1350, 3),
    ),
    "headed month columns": (
        "Serial,Jan 2025 hours,Jan 2025 failures,Feb 2025 hours | A,610,1,640",
        (1, 1250, 1),
    ),
    "item columns": ("Month,G1,G2,Total | 2025-01,310,300,610 | 2025-02,340,,340", (2, 950, 0)),
    "a qualified count": ("Asset,Hours,Critical failures | A,9000,20 | B,7000,0", (2, 16000, 20)),
    "the last failure": ("Asset,Hours,Faults,Last failure | A,900,5,2024-03-01", (1, 900, 5)),
    "pass and fail": ("Serial,Hours,Pass/Fail | A,120,Fail | B,400,Pass", (2, 520, 1)),
    "counts in periods": ("item,start,end,failures | A,2024-01-01,2024-01-02,3", (1, 24, 3)),
    "F and S": ("Unit,Hours,F/S | A,120,F | B,400,S", (2, 520, 1)),
    "F and C, unnamed": ("Hours,Censor | 120,F | 400,C | 90,F", (3, 610, 2)),
    "Weibull++": (
        "Number in State,State F or S,State End Time,Subset ID | 2,F,100,a | 3,S,250,a | 1,F,300,a",
        (3, 1250, 3),
    ),
    "time to F or S": ("State F or S,Time to F or S | F,100 | S,250", (2, 350, 1)),
    "Minitab": ("Hours,Censor,Freq | 100,F,2 | 250,C,3 | 300,F,1", (3, 1250, 3)),
    "frequency of names": ("Unit,Hours,Censor,Freq | A,120,0,2 | B,1000,1,15", (2, 15240, 2)),
    "censored flags": ("time,censored,voltage | 100,0,5 | 50,1,7 | 300,0,9", (3, 450, 2)),
    "survivors": ("Hours,Status | 100,Failed | 500,Censored | 500,Censored", (3, 1100, 1)),
    "life table": ("Hours,Failures,Suspensions | 100,2,0 | 200,1,7", (2, 1800, 3)),
    "first and last date": ("serial,min_date,max_date | A,2024-01-01,2024-01-03", (1, 48, 0)),
    "milliseconds": ("item,time (ms),event | A,7200000,end", (1, 2, 0)),
    "milliseconds as a suffix": ("item,uptime_ms,event | A,7200000,end", (1, 2, 0)),
    "hundreds of hours": ("item,time (100 h),event | A,7,end", (1, 700, 0)),
    "tenths": ("item,at,meter (1/10 h) | A,2024-01-01,0 | A,2024-01-02,150", (1, 15, 0)),
}


@pytest.mark.parametrize("name", SHAPES)
def test_a_shape_is_read_with_no_question(name):
    text, figures = SHAPES[name]
    assert totals(csv(text)) == figures


@pytest.mark.parametrize(
    ("files", "options", "figures"),
    [
        (["Bus,Month,km,Failures | A,2025-01,6100,1 | A,2025-02,4000,2"], KM, (1, 10100, 3)),
        (["Bus,Date,Odometer (m) | A,2024-01-01,1000 | A,2024-01-02,3500"], KM, (1, 2.5, 0)),
        (["Bus,Date,odometer_m | A,2024-01-01,1000 | A,2024-01-02,3500"], KM, (1, 2.5, 0)),
        # Stated totals already leave out the units that failed.
        (
            ["Month,Fleet hours,Failures | 2025-01,5000,4 | 2025-02,900,3"],
            NOT_REPAIRED,
            (1, 5900, 7),
        ),
        (["Lot,Units,Total hours,Failures | X,10,5000,4"], NOT_REPAIRED, (1, 5000, 4)),
        (["Unit,Hours,Failures | A,500,1 | B,900,0"], NOT_REPAIRED, (2, 1400, 1)),
        (["Unit,Month,Hours,Failures | A,2025-01,500,1"], NOT_REPAIRED, (1, 500, 1)),
        # Two units of 100 are lost at ¼ and ¾ of January's 744 h. All 100 run in February.
        (["Month,Units,Returns | 2025-01,100,2 | 2025-02,100,0"], NOT_REPAIRED, (1, 140856, 2)),
        (["item,at | A,2024-01-05 | B,2024-01-20"], FROM_NEW_YEAR, (2, 1488, 2)),
        (["item,at | A,2024-01-05", "item | A | B | C"], FROM_NEW_YEAR, (3, 2232, 1)),
        (
            ["item,at | A,2024-01-05 | B,2024-01-06", "item,start,end | A,2024-01-05,2024-01-06"],
            FROM_NEW_YEAR,
            (2, 768, 2),
        ),
        (["item,at,event | A,2024-01-02,failure | A,2024-01-31,start"], FROM_NEW_YEAR, (1, 48, 1)),
        (["Unit,Hours,Failures | A,500,2", "item,at | A,2024-01-05"], FROM_NEW_YEAR, (1, 500, 2)),
        (
            ["Unit,Month,Hours | A,2024-01,500", "Unit,Failure date | A,Jan-24 | A,Jan-24"],
            {},
            (1, 500, 2),
        ),
        (
            ["Unit,Month,Hours,Failures | A,2024-01,500,2", "item,at | A,2024-01-05"],
            {},
            (1, 500, 2),
        ),
        (
            [
                "Unit,Month,Hours,Failures | A,2024-01,500,2",
                "Unit,Month,Hours,Failures | A,2024-01,500,3 | A,2024-02,9,0",
            ],
            {},
            (1, 509, 3),
        ),
        (
            ["Hours | Unit,Jan-24,Feb-24 | A,500,400", "Failures | Unit,Jan-24,Feb-24 | A,2,1"],
            {},
            (1, 900, 3),
        ),
        (
            ["date,serial,failure | 2024-01-01,A,0 | 2024-01-02,A,1"],
            {"layouts": {"log1.csv": Layout.USAGE}},
            (1, 48, 1),
        ),
        ([JANUARY, "Year,Month,Day,Item,Fault | 2024,1,5,A,fan"], {}, (1, 744, 1)),
    ],
)
def test_shapes_with_options_or_in_several_files(files, options, figures):
    assert totals(*map(csv, files), **options) == figures


def test_months_that_a_spreadsheet_turned_into_dates_head_their_columns():
    months = [dt.date(2025, 1, 1), dt.date(2025, 2, 1)]
    book = xlsx({"Hours": [["Serial", *months], ["A", 700, 650], ["B", 5, None]]})
    assert totals(book) == (2, 1355, 0)


def test_a_month_runs_from_midnight_to_midnight_in_the_zone():
    text = csv("Month,Units | 2024-03,1")
    assert totals(text, time_zone="Europe/Paris").time == 743
    assert totals(csv("Unit,Month,Hours | A,2024-03,744"), time_zone="Europe/Paris").time == 743


def test_a_test_that_begins_within_a_month_counts_from_then():
    assert totals(csv("Month,Units | 2024-01,2"), counts_from=utc("2024-01-31")).time == 48


@given(st.lists(st.tuples(st.integers(1, 5000), st.integers(0, 6)), min_size=1, max_size=4))
def test_the_kth_of_n_counted_failures_falls_at_k_less_a_half_over_n(rows):
    text = "unit,hours,failures\n" + "".join(f"U{i},{h},{n}\n" for i, (h, n) in enumerate(rows))
    reading = read(text)
    own = sorted(h * (k + 0.5) / n for h, n in rows for k in range(n))
    expected = [sum(min(at, h) for h, _n in rows) for at in own]
    assert accumulate(reading.log).times == pytest.approx(expected)
    assert reading.rows.failures.estimated.all()


@pytest.mark.parametrize(
    "text",
    [
        "item,time,event,count | A,100,failure,3 | A,200,end,1",
        "item,time,failed | A,100,1 | B,200,0",
        "item,start,end,failed | A,0,100,yes",
        "item,time,failures | A,100,3 | A,200,0",
    ],
)
def test_a_failure_at_an_instant_stays_there(text):
    failures = read(csv(text)).rows.failures
    assert set(failures.at) == {100}
    assert not failures.estimated.any()


@pytest.mark.parametrize(
    ("tickets", "hours", "failures"),
    [
        ("item,failed at,restored | A,2024-01-03,2024-01-04", 720, 1),
        ("item,opened,resolved,symptom | A,2024-01-03,2024-01-04,dead", 720, 1),
        ("item,failure date,repair completed | A,2024-01-03,2024-01-04", 720, 1),
        ("item,failure date,downtime (min) | A,2024-01-03,90", 742.5, 1),
        ("item,failed at,restored | A,2024-01-03,2024-01-05 | A,2024-01-04,2024-01-06", 672, 2),
        ("item,failed at,restored | A,2024-01-03,2024-01-04 | A,2024-01-30,", 672, 2),
        ("item,failed at,restored | A,2024-01-02, | A,2024-01-03,2024-01-04", 720, 2),
        ("item,failed at,restored | A,2024-01-02,", 744, 1),
    ],
)
def test_a_tickets_downtime_comes_off(tickets, hours, failures):
    assert totals(JANUARY, csv(tickets)) == (1, hours, failures)


def test_downtime_does_not_come_off_a_stated_amount():
    hours = csv("item,month,hours | A,2024-01,500")
    assert totals(hours, csv("item,failed at,restored | A,2024-01-03,2024-01-04")).time == 500


def test_downtime_with_no_period_to_come_off_is_pointed_out():
    assert warnings(csv("item,failed at,restored | A,2024-01-03,2024-01-04"))["downtime_unused"]


def test_a_log_that_could_not_record_a_failure_says_so():
    (reservation,) = read(JANUARY).findings.reservations
    assert "could have recorded a failure" in str(reservation)
    assert not read(JANUARY, "item,at\n").findings.reservations
    assert not read(csv("item,month,hours,failures | A,2024-01,5,0")).findings.reservations


def test_every_row_and_column_is_accounted_for():
    text = csv(
        "Made-up tickets | item,failed at,restored,status,colour,cost,spare | "
        "A,2024-01-03,2024-01-04,Closed,red,5, | A,2024-01-05,,Duplicate,red,6, | Total,,,,,11,"
    )
    table = read(JANUARY, text, events={"duplicate": Event.IGNORE}).tables[1]
    assert [(r.label, r.count, r.first) for r in (*table.used, *table.left_out)] == [
        ("failures", 1, 3),
        ("downtime after a failure", 1, 3),
        ("above the header", 1, 1),
        ("totals, notes or repeated headers", 1, 5),
        ("the ticket's state", 1, 4),
    ]
    assert {column.header: column.reason for column in table.columns if not column.roles} == {
        "colour": "its header is not understood",
        "cost": "this kind of table does not need it",
        "spare": "it is empty",
    }


def test_a_month_with_no_year_is_a_fault_at_its_row():
    (fault,) = refusal(
        csv("Unit,Month,Hours | A,2025-01,5 | A,2025-02,5 | A,March,5")
    ).findings.faults
    assert (fault.place.row, fault.value) == (4, "March")


def test_a_fault_under_a_month_names_that_month():
    (fault,) = refusal(
        csv("Unit,Jan 2025,Feb 2025 | A,500,600 | B,300,lots | C,1,2")
    ).findings.faults
    assert (fault.place.row, fault.place.column) == (3, "Feb 2025")


def test_a_month_with_no_figure_is_pointed_out():
    assert warnings(csv("Unit,Month,Hours | A,2025-01,n/a | A,2025-02,5"))["no_amount"] == 1
