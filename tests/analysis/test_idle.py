"""Idle time beside an accepted availability. All logs are made up."""

from datetime import date, timedelta

import pytest

from analysis.kinds.availability import AvailabilityTarget
from analysis.month_span import MonthSpan
from tests.analysis.test_conditions import judged, state

GAP = "item,start,end\nA,2024-01-01,2024-01-11\nA,2024-01-21,2024-03-01"  # 1,200 h run, 240 h not
TICKET = "item,failed at,restored,class,evidence\nA,2024-01-11 00:00,"


def test_an_outage_with_no_event_is_named():
    log = "item,in service,down from,down to,event\nA,2024-01-01,2024-02-03 06:00,2024-03-04 18:00,"
    finding = judged(AvailabilityTarget(0.99), log, as_of="2024-04-01")
    assert (state(finding), judged.codes) == ("accept", ["idle_time"])
    assert "732 h, of A from 2024-02-03 06:00" in finding.reservations[0]


@pytest.mark.parametrize(
    ("target", "failures", "codes"),
    [
        (AvailabilityTarget(0.84), None, ["idle_time"]),  # 1,200 / 1,440 is 0.833.
        (AvailabilityTarget(0.83), None, []),
        (AvailabilityTarget(0.83, 239), None, ["idle_time"]),
        (AvailabilityTarget(0.99, span=MonthSpan(date(2024, 2, 1), 1)), None, []),
        (
            AvailabilityTarget(0.9),
            "item,at\nA,2024-01-10 23:50",
            ["downtime_unrecorded", "idle_time"],
        ),
        (AvailabilityTarget(0.9), TICKET + "2024-01-11 01:00,,", ["idle_time"]),
        (AvailabilityTarget(0.9), TICKET + "2024-01-21 00:00,misuse,Hit", ["rests_on_exclusions"]),
    ],
)
def test_idle_time_matters_if_it_would_break_the_clause(target, failures, codes):
    finding = judged(target, *filter(None, (GAP, failures)))
    assert (state(finding), judged.codes) == ("accept", codes)


@pytest.mark.parametrize(("running", "codes"), [(True, []), (False, ["idle_time"])])
def test_an_item_that_never_resumes_matters_once_the_log_is_complete(running, codes):
    time = "item,start,end\nA,2024-01-01,2024-03-01\nB,2024-01-01,2024-02-01"
    judged(AvailabilityTarget(0.99), time, running=running)
    assert judged.codes == codes


def test_nights_and_weekends_are_not_idle_time():
    days = (date(2024, 1, 1) + timedelta(n) for n in range(60))
    shifts = "".join(f"\nA,{day} 08:00,{day} 17:00" for day in days if day.weekday() < 5)
    ticket = "item,failed at,restored\nA,2024-01-12 16:00,2024-01-12 17:00"
    finding = judged(AvailabilityTarget(0.99, 8), "item,start,end" + shifts, ticket)
    assert (state(finding), judged.codes) == ("accept", [])


def test_neither_a_replaced_item_nor_a_shelved_spare_is_idle():
    ticket = (
        "item,failed at,restored,replaced by,swapped back\nA,2024-01-10,2024-01-10,S,2024-02-01"
    )
    finding = judged(AvailabilityTarget(0.99), "item,start,end\nA,2024-01-01,2024-03-01", ticket)
    assert (state(finding), judged.codes) == ("accept", [])
