import pytest
from hypothesis import given
from hypothesis import strategies as st

from importing import Event
from tests.importing.support import read, refusal, totals, utc, warnings


def rows(text, header="item,time,event"):
    return "\n".join([header, *text.split()])


def test_with_no_event_column_each_row_is_a_failure_and_the_last_ends_the_item():
    assert totals(rows("A,100 A,250 B,40", "item,time")) == (2, 290, 3)


def test_gaps_add_up_item_by_item():
    log = read(rows("A,100 B,40 A,50", "item,time"), intervals=True).log
    assert list(log.failures.at) == [100, 40, 150]
    assert totals(rows("A,100,failure A,50,end"), intervals=True).time == 150


def test_a_header_can_say_that_times_are_gaps():
    assert totals(rows("A,100 A,50", "item,Time between failures")).time == 150


def test_falling_times_raise_the_question_of_gaps():
    assert warnings(rows("A,100 A,50", "item,time"))["unsorted_times"] == 1


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("A,100,start A,300,end A,500,start A,600,end", 300),
        ("A,300,end A,500,start A,600,end", 400),
        ("A,0,start A,300,start A,300,end A,600,end", 600),
        ("A,0,start A,0,end A,5,start A,9,end", 4),
        ("A,100,start A,250,failure", 150),
        ("A,100,failure A,150,start A,200,end", 50),
        ("A,100,ok A,200,ok", 200),
        ("A,100,end A,100,end", 100),
        ("A,100,end A,100,failure", 100),
    ],
)
def test_starts_and_ends_make_windows(text, hours):
    assert totals(rows(text)).time == hours


def test_starts_and_ends_must_alternate():
    assert refusal(rows("A,0,start A,5,start A,9,end")).findings.faults[0].place.row == 3
    assert refusal(rows("A,100,end A,200,end")).findings.questions[0].place.row == 3


def test_a_count_multiplies_failures_and_not_time():
    text = "A,100,failure,3 A,150,failure, A,170,failure,0 A,200,end,0 B,50,end,1"
    assert totals(rows(text, "item,time,event,count")) == (2, 250, 4)


def test_a_count_on_an_end_row_is_a_batch():
    text = rows("lot,100,failure,2 lot,500,end,10", "item,time,event,count")
    assert totals(text) == (1, 5000, 2)
    assert warnings(text) == {"counts_as_units": 1}
    windows = rows("lot,100,start,10 lot,500,end,10", "item,time,event,count")
    assert (totals(windows).time, warnings(windows)) == (4000, {"count_as_batch": 2})


@given(st.lists(st.tuples(st.integers(0, 9), st.booleans(), st.integers(2, 5)), min_size=1))
def test_in_life_data_each_count_is_of_units_that_lived_so_long(groups):
    lines = " ".join(f"G,{life},{'failure' if failed else 'end'},{n}" for life, failed, n in groups)
    assert totals(rows(lines, "item,time,event,count"), repairable=False) == (
        1,
        sum(life * n for life, _failed, n in groups),
        sum(n for _life, failed, n in groups if failed),
    )


def test_bare_times_are_one_items_history_or_a_life_for_each_row():
    text = rows("100,failure 200,failure 300,end", "time,event")
    assert (totals(text), warnings(text)) == ((1, 300, 2), {"unnamed_items": 1})
    assert totals(text, repairable=False) == (3, 600, 2)
    assert totals(rows("100 50", "hours"), intervals=True) == (1, 150, 2)
    assert refusal(rows("A,100 B,50", "Bidule,time")).findings.questions[0].subject == "item"


@pytest.mark.parametrize(("quantity", "failures"), [(2, 2), (10, 1)])
def test_a_failures_quantity_is_a_count_unless_it_is_the_batchs(quantity, failures):
    text = rows(f"lot,100,failure,{quantity} lot,500,end,10", "item,time,event,quantity")
    assert totals(text) == (1, 5000, failures)


@pytest.mark.parametrize("header", ["date", "start date"])
def test_a_date_beside_running_times_changes_nothing(header):
    text = "A,100,failure,2024-01-05 A,300,failure,2024-01-05"
    assert totals(rows(text, f"item,time,event,{header}")) == (1, 300, 2)


@pytest.mark.parametrize("word", ["PM", "1", ""])
def test_a_word_that_is_not_plain_is_asked_about(word):
    text = rows(f"A,100,{word} A,200,end")
    assert [question.subject for question in refusal(text).findings.questions] == [word]
    assert totals(text, events={word: Event.IGNORE}) == (1, 200, 0)


def test_a_flag_may_stand_for_the_event():
    assert totals(rows("A,100,0 B,200,1", "item,time,censored")) == (2, 300, 1)
    assert totals(rows("A,100,no B,200,yes C,5,no", "item,time,failed")) == (3, 305, 1)


def test_failures_and_ends_may_come_in_two_files():
    assert totals(rows("A,100", "item,time"), rows("A,500,end")) == (1, 500, 1)


def test_running_times_go_on_the_calendar_from_a_stated_start():
    text = rows("A,1,failure A,2,end", "item,days,event")
    log = read(text, started_at=utc("2024-01-01")).log
    assert (log.dated, log.failures.at[0]) == (True, utc("2024-01-02"))
    assert log.periods.end[0] == utc("2024-01-03")
    assert "calendar" in str(refusal(rows("A,5,end"), unit="km", started_at=0))


def test_in_a_dated_log_a_failure_stops_the_item_only_if_a_start_follows():
    text = rows(
        "A,2024-01-01,start A,2024-01-02,failure A,2024-01-04,start A,2024-01-05,failure "
        "A,2024-01-06,stop B,2024-01-09,start",
        "item,date,event",
    )
    assert totals(text, as_of=utc("2024-01-10")) == (2, 96, 2)


def test_a_repair_beside_its_failure_is_not_taken_for_another():
    text = rows("A,2024-01-01,start A,2024-01-02,failure A,2024-01-03,repair", "item,date,event")
    assert refusal(text).findings.questions[0].subject == "repair"
