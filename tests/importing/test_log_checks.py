"""What the rules of the log let pass in a file, because of how files are kept."""

import time
from datetime import UTC, datetime, timedelta

import pytest

from tests.importing.support import read, refusal, totals, utc

HOURS = "item,start,end,operating hours\n"


def from_now(hours):
    return f"{datetime.now(UTC) + timedelta(hours=hours):%Y-%m-%d %H:%M}"


@pytest.mark.parametrize(
    ("text", "total"),
    [
        (HOURS + "A,2024-01-01,2024-01-31,744\nA,2024-02-01,2024-02-29,696", 1440),
        (HOURS + "A,2024-01-01,2024-01-01,8\nA,2024-01-02,2024-01-02,24", 32),
        (HOURS + "A,2024-01-01 08:00,2024-01-01 10:40,3", 3),
        ("item,at,reading\nA,2024-01-01,0\nA,2024-01-01,8\nA,2024-01-02,30", 30),
    ],
)
def test_dates_with_no_time_of_day_and_rounded_hours_are_no_fault(text, total):
    assert totals(text).time == total


def test_the_last_day_holds_no_more_than_a_day():
    assert "cannot earn 745 h" in str(refusal(HOURS + "A,2024-01-01,2024-01-31,745"))


def test_with_no_zone_stated_the_clock_may_change_or_be_ahead():
    meter = "item,at,reading\nA,2024-10-26 12:00,0\nA,2024-10-27 12:00,25"
    assert totals(meter, time_zone="").time == 25
    assert "See also log1.csv, row 2" in str(refusal(meter))
    assert totals(f"item,start,end\nA,{from_now(-2)},{from_now(9)}", time_zone="").items == 1


def test_what_follows_a_stated_as_of_instant_is_cut_and_not_refused():
    meter = "item,at,reading\nM,2024-01-01,0\nM,2024-01-02,10\nM,2024-01-09,9000"
    period = "item,start,end\nA,2024-01-01,2031-03-05"
    assert totals(meter, period, as_of=utc("2024-01-02")).time == 34


def test_an_as_of_instant_in_the_future_counts_up_to_now():
    reading = read("item,start,end\nA,2024-01-01,", as_of=time.time() + 1e6)
    assert reading.log.as_of <= time.time()
    assert "as_of_future" in [notice.code for notice in reading.findings.warnings]
