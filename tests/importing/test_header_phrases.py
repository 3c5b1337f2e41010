"""Headers whose words mean something else together than apart."""

import pytest

from tests.importing.support import answered, csv, totals, utc

JANUARY = {"in_service_from": utc("2025-01-01"), "as_of": utc("2025-01-31")}  # 720 h an item


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("Million hours", 1_500_000),
        ("Hours (millions)", 1_500_000),
        ("Aggregated time in service (10^6 hours)", 1_500_000),
        ("Hours (×10³)", 1_500),
        ("Hours x 1e4", 15_000),
        ("Betriebsstunden (Mio.)", 1_500_000),
        ("Hours to date", 1.5),
    ],
)
def test_a_multiple_in_a_header_is_never_dropped(header, hours):
    assert totals(csv(f"Unit,{header},Failures | A,1.5,2")) == (1, hours, 2)


@pytest.mark.parametrize(
    "text",
    [
        "Anlage;Störungsbeginn;Störungsende | P1;14.01.2025 08:00;14.01.2025 12:00",
        "Anlage;Ausfalldatum;Ausfalldauer | P1;14.01.2025;4",
        "Équipement;Date de panne;Durée d'arrêt (h) | P1;14/01/2025;4",
        "Équipement;Date de panne;Temps d'arrêt (min) | P1;14/01/2025;240",
        "Asset,Malfunct. start,Malfunct.end | P1,2025-01-14 08:00,2025-01-14 12:00",
        "Key,Asset,Created,Resolved | OPS-1,P1,14/Jan/25 9:00 AM,14/Jan/25 1:00 PM",
    ],
)
def test_a_stop_of_four_hours_in_other_words(text):
    assert totals(csv(text), **JANUARY) == (1, 716, 1)


def test_the_numbers_of_incidents_are_no_counts():
    text = csv("Incident,Asset,Date | 1,A,2025-01-14 | 2,A,2025-01-15 | 3,A,2025-01-16")
    assert totals(text, **JANUARY) == (1, 720, 3)
    counted = "Serial,Start,End,Fault | A,2025-01-01,2025-01-02,1 | B,2025-01-01,2025-01-02,2"
    assert totals(csv(counted)) == (2, 48, 3)


def test_failures_to_date_are_a_count():
    text = csv("Serial,Commissioned,Failures to date | A,2025-01-01,2 | B,2025-01-01,1")
    assert totals(text, as_of=utc("2025-01-31")) == (2, 1440, 3)


def test_failures_to_start_and_to_run_are_two_counts():
    text = csv("Unit,Failures to start,Run hours,Failures to run | A,1,100,1 | B,0,200,1")
    assert answered(text) == (300, 3)


def test_opening_and_closing_readings_bound_a_period():
    text = csv("Vehicle,Opening odometer,Closing odometer,Breakdowns | A,10000,14000,2")
    assert totals(text, unit="km") == (1, 4000, 2)


def test_the_time_to_repair_is_no_running_time():
    assert totals(csv("Unit,TBF (h),TTR (h) | A,100,2 | A,200,3 | A,300,4")) == (1, 600, 3)


def test_row_numbers_need_no_header():
    assert totals(csv('"","time" | "1",3 | "2",5 | "3",7')) == (3, 15, 3)


def test_a_total_may_have_a_percentage():
    text = csv("Unit,Hours,Failures,Share | A,900,4,60% | B,600,1,40% | Totals,1500,5,100%")
    assert totals(text) == (2, 1500, 5)


@pytest.mark.parametrize(
    "text",
    [
        "Serial,Date,Closing reading | G,2025-01-01,4000 | G,2025-02-01,4350",
        "Serial,Date,Hours,Problem | G,2025-01-01,4000,none | G,2025-02-01,4350,none",
    ],
)
def test_readings_stay_readings(text):
    assert totals(csv(text)) == (1, 350, 0)
