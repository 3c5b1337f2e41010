from importing import Event
from tests.importing.support import refusal, totals, warnings


def readings(*rows):
    """Each row is a month of 2024, a reading and perhaps an event."""
    return "item,at,reading,event\n" + "".join(f"M1,2024-{row[:2]}-01{row[2:]}\n" for row in rows)


def test_a_meter_that_goes_back_is_refused_with_both_rows():
    (fault,) = refusal(readings("01,4000", "02,4350", "03,120")).findings.faults
    assert fault.place.row == 4
    assert "M1 is lower than at log1.csv, row 3" in fault.message


def test_a_reset_starts_a_new_meter():
    assert totals(readings("01,4000", "02,4350", "02,20,reset", "03,120")).time == 450


def test_a_new_meter_may_be_read_again_on_its_first_day():
    assert totals(readings("01,4000", "02,4350", "02,20,reset", "02,25", "03,120")).time == 450


def test_a_stated_roll_over_is_counted_through():
    rows = readings("01,900", "02,50", "04,990", "05,10")
    assert totals(rows, rollover=1000).time == 1110
    assert "more than its stated roll-over" in str(refusal(rows, rollover=500))


def test_replaced_means_the_meter_only_where_the_reading_falls():
    assert totals(readings("01,4000", "02,4350", "02,20,replaced", "03,120")) == (1, 450, 0)
    rising = readings("01,100", "02,150,replaced", "03,200")
    assert refusal(rising).findings.questions[0].subject == "replaced"
    assert totals(rising, events={"replaced": Event.FAILURE}) == (1, 100, 1)


def test_a_missed_reading_is_skipped_and_said():
    rows = readings("01,100", "02,", "03,,failure", "04,200")
    assert totals(rows) == (1, 100, 1)
    assert warnings(rows)["empty_rows"] == 1


def test_readings_repeated_by_a_later_export_count_once():
    first = ("01,4000", "02,4350", "02,20,reset")
    assert totals(readings(*first), readings(*first, "03,120")).time == 450


def test_periods_and_readings_may_not_cover_the_same_time():
    periods = "item,start,end\nM1,2024-01-01,2024-01-02\n"
    assert "would count twice" in str(refusal(periods, readings("01,0", "03,40")))
