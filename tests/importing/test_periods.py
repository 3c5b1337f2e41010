import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from importing import Event
from importing.findings import Setting
from tests.importing.support import read, refusal, totals, utc, warnings


def periods(*rows, header="item,start,end"):
    """Rows with `@5` for 05:00 on one day."""
    text = "\n".join([header, *rows])
    for hour in range(23, -1, -1):
        text = text.replace(f"@{hour}", f"2024-01-01 {hour:02}:00")
    return text


def test_an_overlap_names_the_item_and_both_rows():
    (fault,) = refusal(periods("R7,@1,@9", "B,@1,@2", "R7,@3,@4")).findings.faults
    assert (fault.place.row, fault.cure) == (4, Setting.MERGE_OVERLAPS)
    assert "R7 overlaps the one at log1.csv, row 2" in fault.message


def test_a_row_typed_twice_is_an_overlap():
    rows = periods("A,@1,@9", "A,@1,@9")
    assert "overlaps" in str(refusal(rows))
    assert totals(rows, merge_overlaps=True).time == 8


SPANS = st.lists(
    st.tuples(st.sampled_from("AB"), st.integers(0, 20), st.integers(1, 3)), min_size=1
)


def hours_in(spans):
    return {(item, hour) for item, start, length in spans for hour in range(start, start + length)}


def rows_of(spans):
    return [f"{item},@{start},@{start + length}" for item, start, length in spans]


@given(SPANS)
def test_merged_periods_count_each_hour_once(spans):
    assert totals(periods(*rows_of(spans)), merge_overlaps=True).time == len(hours_in(spans))


@given(SPANS, SPANS)
def test_outages_take_each_hour_out_once(running, down):
    down = [span for span in down if span[0] in {item for item, _, _ in running}]
    files = periods(*rows_of(running)), periods(*rows_of(down), header="item,down from,down to")
    assert totals(*files, merge_overlaps=True).time == len(hours_in(running) - hours_in(down))


def test_overlapping_amounts_cannot_be_merged():
    rows = periods("A,@1,@5,10", "A,@2,@6,10", header="item,start,end,km")
    assert "cannot be merged" in str(refusal(rows, unit="km", merge_overlaps=True))


def test_the_same_file_twice_is_read_once():
    rows = periods("A,@1,@5,failure", header="item,start,end,event")
    assert totals(rows, rows) == (1, 4, 1)


def test_a_longer_export_beside_the_first_adds_only_what_is_new():
    first = periods("A,@1,@5,failure", "A,@6,,", header="item,start,end,event")
    second = periods("A,@1,@5,failure", "A,@6,@9,failure", header="item,start,end,event")
    assert totals(first, second) == totals(second, first) == (1, 7, 2)


def test_identical_failure_rows_in_one_file_each_count():
    files = periods("A,@1,@5"), periods("A,@3", "A,@3", "A,@3", header="item,at")
    assert totals(*files).failures == 3
    assert warnings(*files) == {"identical_failures": 2}


@pytest.mark.parametrize("end", ["", "-", "N/A", "running", "en cours", "9999-12-31"])
def test_an_open_period_runs_to_the_as_of_instant(end):
    assert totals(periods(f"A,@1,{end}", "B,@1,@2"), as_of=utc("2024-01-01 10:00")).time == 10


def test_with_no_as_of_instant_it_runs_to_now_and_says_so():
    before = time.time()
    assert read(periods("A,@1,")).log.as_of >= before - 1
    assert warnings(periods("A,@1,")) == {"as_of_now": 1}


def test_a_row_with_an_event_and_no_start_is_only_a_failure():
    rows = periods("A,@1,@5,", "A,,@3,failure", header="item,start,end,event")
    assert totals(rows) == (1, 4, 1)
    assert warnings(rows) == {"failure_only_rows": 1}


@pytest.mark.parametrize(
    ("row", "cause"),
    [("A,,@3,", "missing"), ("A,@3,,failure", "no end"), ("A,@3,@2,", "ends before it starts")],
)
def test_a_period_that_makes_no_sense_is_refused(row, cause):
    assert cause in str(refusal(periods("B,@1,@2,", row, header="item,start,end,event")))


def test_a_period_may_be_repeated_for_each_failure_in_it():
    rows = periods("A,@1,@9,@2", "A,@1,@9,@5", "B,@1,@2,", header="item,start,end,failed_at")
    assert totals(rows) == (2, 9, 2)


def test_unknown_event_words_are_all_asked_about():
    rows = periods("A,@1,@2,DBE", "A,@3,@4,PM", "A,@5,@6,dbe", header="item,start,end,event")
    assert [question.subject for question in refusal(rows).findings.questions] == ["DBE", "PM"]
    assert totals(rows, events={"dbe": Event.FAILURE, "PM": Event.IGNORE}) == (1, 3, 2)
    assert totals(rows, events={"dbe": Event.FAILURE, "PM": Event.IDLE}) == (1, 2, 2)


def test_amounts_and_batches():
    rows = periods("A,@0,@10,4,", "lot,@0,@10,,50", header="item,start,end,hours run,quantity")
    assert totals(rows).time == 504


def test_the_amount_is_the_column_in_the_tests_unit():
    rows = periods("A,@0,@10,4,300", header="item,start,end,hours,km")
    assert (totals(rows).time, totals(rows, unit="km").time) == (4, 300)
    assert "amount in cycles" in str(refusal(rows, unit="cycles"))


def test_meters_at_both_ends_give_the_amount():
    rows = periods("A,@0,@10,4000,4350", header="item,start,end,start km,end km")
    assert totals(rows, unit="km").time == 350


def test_a_duration_may_stand_for_the_end():
    assert totals(periods("A,@0,90", header="item,start,duration (min)")).time == 1.5


def test_time_marked_non_relevant_earns_nothing():
    assert totals(periods("A,@0,@2,no", "A,@2,@9,yes", header="item,start,end,relevant")).time == 7


def test_a_failure_of_an_unknown_item_counts():
    assert totals(periods("A,@1,@5"), periods("Z,@3", header="item,at")) == (2, 4, 1)


def test_names_that_nearly_match_are_kept_apart_and_said():
    rows = periods("a1,@1,@5", "A1,@1,@5")
    assert (totals(rows).items, warnings(rows)) == (2, {"lookalikes": 1})


def test_a_class_is_honoured_only_with_evidence():
    failures = periods(
        "A,@1,Misuse,Dropped: report 7",
        "A,@2,misuse,",
        "A,@3,secondary,n/a",
        "A,@4,minor,Seen",
        "A,@5,relevant,",
        header="item,at,class,evidence",
    )
    assert totals(periods("A,@0,@9"), failures).failures == 4
    assert warnings(failures) == {"class_without_evidence": 2, "unknown_class": 1}
    assert totals(failures, further_classes=("Minor",)).failures == 3


def test_a_list_of_installation_dates_does_not_double_logged_time():
    register = periods("A,@0", "B,@0", header="serial,installed")
    assert totals(register, periods("A,@1,@5"), as_of=utc("2024-01-01 10:00")).time == 14


def test_an_outage_with_no_end_lasts():
    files = periods("A,@0", header="item,in service"), periods("A,@4,", header="item,down,up")
    assert totals(*files, as_of=utc("2024-01-01 10:00")).time == 4


def test_a_failure_and_its_repair_are_an_outage():
    outage = periods("A,@4,@6", header="item,failed at,restored")
    as_of = utc("2024-01-01 10:00")
    assert totals(periods("A,@0", header="item,in service"), outage, as_of=as_of) == (1, 8, 1)
    assert totals(periods("A,@0,@10"), outage) == (1, 8, 1)


def test_an_outage_needs_an_item_in_service():
    assert "in service" in str(refusal(periods("A,@4,@6", header="item,down from,down to")))


def test_dates_and_running_times_do_not_mix():
    assert "cannot be combined" in str(refusal(periods("A,@1,@5"), "item,time\nB,5\n"))
