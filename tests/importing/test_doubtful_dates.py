"""Placeholder dates, and dates that a spreadsheet has half converted."""

import pytest

from tests.importing.support import read, refusal, totals, utc, warnings
from tests.importing.workbooks import asked, book, day

LOG = "item,start,end\nA,2024-01-01,2024-01-02\n"
AS_OF = utc("2024-01-04")
POSSIBLE = ["1970-01-01", "1969-12-31 19:00", "01/01/70", "1901-01-01", "1904-01-01"]
IMPOSSIBLE = [
    *("0", "0000-00-00", "0001-01-01", "1753-01-01", "1899-12-30", "1899-12-31 00:00:00"),
    *("1900-01-00", "1/0/1900", "00/00/00", "1900-01-01", "00:00:00"),
]
LATE = ["2099-12-31", "01/01/2100", "2999-01-01", "9999-12-31 23:59:59", "2958465"]


@pytest.mark.parametrize("start", POSSIBLE)
def test_a_placeholder_start_is_asked_about(start):
    question, _results = asked(f"{LOG}B,{start},2024-01-02\n")
    assert (question.place.row, question.place.item) == (3, "B")
    assert start in question.message


def test_a_start_in_1970_can_be_real():
    # 54 years, of which 13 are leap years, and a day.
    assert asked(f"{LOG}B,1970-01-01,2024-01-02\n")[1] == [(2, 24 + (54 * 365 + 13 + 1) * 24, 0)]


@pytest.mark.parametrize("start", IMPOSSIBLE + LATE)
def test_a_start_that_cannot_be_real_must_be_mended(start):
    (fault,) = refusal(f"{LOG}B,{start},2024-01-02\n").findings.faults
    assert (fault.place.row, fault.place.item, fault.value) == (3, "B", start)
    assert "no date" in fault.message


@pytest.mark.parametrize("end", POSSIBLE + IMPOSSIBLE)
def test_a_placeholder_end_may_mean_still_running(end):
    assert asked(f"{LOG}B,2024-01-01,{end}\n", as_of=AS_OF)[1] == [(2, 24 + 72, 0)]


@pytest.mark.parametrize("end", LATE)
def test_a_late_end_is_cut_at_the_as_of_instant_with_a_note(end):
    assert totals(f"{LOG}B,2024-01-01,{end}\n", as_of=AS_OF) == (2, 24 + 72, 0)
    assert warnings(f"{LOG}B,2024-01-01,{end}\n", as_of=AS_OF)["placeholder_dates"] == 1


def test_with_no_as_of_instant_an_end_in_2099_is_asked_about_and_one_in_9999_is_open():
    (question,) = refusal(f"{LOG}B,2024-01-01,2099-12-31\n").findings.questions
    assert ["still running" in answer.label for answer in question.answers] == [True]
    assert warnings(f"{LOG}B,2024-01-01,9999-12-31\n")["as_of_now"] == 1


def test_a_slip_in_the_year_is_not_an_open_end():
    assert refusal(f"{LOG}B,2024-01-01,2204-01-03\n", as_of=AS_OF).findings.faults


@pytest.mark.parametrize("none", ["1900-01-01 00:00:00", "0", "0000-00-00", "9999-12-31"])
@pytest.mark.parametrize(("last", "failures"), [("2024-01-01 12:00", 1), ("", 0)])
def test_a_placeholder_failure_date_may_mean_no_failure(none, last, failures):
    rows = zip("ABC", (none, none, last), strict=True)
    log = "".join(f"{item},2024-01-01,2024-01-02,{failed}\n" for item, failed in rows)
    assert asked(f"item,start,end,failure date\n{log}")[1] == [(3, 72, failures)]


def test_ends_that_are_all_placeholders_are_not_times_of_day():
    log = "item,start time,end time\nA,2024-01-01 12:00,1970-01-01 01:00:00\n"
    assert asked(log, as_of=AS_OF)[1] == [(1, 60, 0)]


def test_a_placeholder_outage_may_mean_none():
    log = "item,in service,down from,down to\nA,2024-01-01,1900-01-01,1900-01-01\n"
    assert asked(f"{log}B,2024-01-01,2024-01-02,2024-01-03\n", as_of=AS_OF)[1] == [(2, 120, 0)]


def test_unix_time_zero_is_not_a_running_time():
    (fault,) = refusal("item,at,reading\nA,0,5\nA,1704067200,10\n").findings.faults
    assert (fault.place.row, fault.value) == (2, "0")
    assert "no date" in fault.message


@pytest.mark.parametrize(("end", "hours"), [("1970-02-01", 744), ("1970-01-01 10:00", 10)])
def test_a_real_log_of_1970_raises_no_question(end, hours):
    assert totals(f"item,start,end\nA,1970-01-01,{end}\n").time == hours


def test_half_converted_date_cells_are_asked_about():
    # 1 to 25 March was typed; the cell holds 3 January, which is 82 days before.
    rows = [["Item", "Start", "End"], ["A", day(3), "25/03/2024"]]
    question, results = asked(book("xlsx", rows))
    assert "2024-01-03 stands for 2024-03-01" in question.message
    assert results == [(1, 24 * 24, 0), (1, 82 * 24, 0)]


@pytest.mark.parametrize("converted", ["2024-02-04", "4-Feb-24", "45326"])
def test_only_the_reading_that_gives_periods_is_offered(converted):
    # 25 March to 2 April, typed month first.
    assert asked(f"item,start,end\nA,03/25/2024,{converted}\n")[1] == [(1, 8 * 24, 0)]


@pytest.mark.parametrize(
    ("rows", "days"),
    [
        ("A,2024-01-05,25/01/2024\n", 20),  # swapped, it would end before it starts
        ("A,2024-03-01,25/03/2024\nB,2024-03-20,25/03/2024\n", 24 + 5),
        ("A,2024-03-01,25/03/2024\nB,2024-03-01,05/03/2024\n", 24 + 4),
        ("A,2024-03-03,25/03/2024\n", 22),
    ],
)
def test_other_mixtures_of_date_forms_raise_no_question(rows, days):
    assert totals(f"item,start,end\n{rows}").time == days * 24


def test_a_table_beside_a_half_converted_one_is_asked_about_too():
    files = ("item,start,end\nA,2024-01-03,25/03/2024\n", "item,failed at\nA,2024-05-03\n")
    swapped = frozenset({"converted-dates-are-swapped"})
    (question,) = refusal(*files, confirmed=swapped).findings.questions
    logs = [read(*files, confirmed=swapped | a.options.confirmed).log for a in question.answers]
    assert [log.failures.at[0] for log in logs] == [utc("2024-03-05"), utc("2024-05-03")]
