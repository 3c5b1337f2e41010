import pytest
from hypothesis import given
from hypothesis import strategies as st

from importing.findings import Setting
from tests.importing.support import read, refusal, totals, warnings


def ends(*cells, delimiter=";", header="time"):
    rows = [("item", header, "event"), *((f"I{n}", f'"{c}"', "end") for n, c in enumerate(cells))]
    return "\n".join(map(delimiter.join, rows))


def values(*cells, delimiter=";", header="time", **options):
    return list(read(ends(*cells, delimiter=delimiter, header=header), **options).log.periods.end)


@pytest.mark.parametrize(
    ("cells", "meant"),
    [
        (["1,200", "1,2"], [1.2, 1.2]),
        (["1,200", "1.5"], [1200, 1.5]),
        (["1.200", "0,5"], [1200, 0.5]),
        (["1.258", ".860"], [1.258, 0.86]),
        (["1.258", "0.860"], [1.258, 0.86]),
        (["1,200", "1,200,000"], [1200, 1_200_000]),
        (["1 200", "1\u202f200,5"], [1200, 1200.5]),
        (["1.2E+03", "５"], [1200, 5]),
        (["12:30", "100:00:36", "1h30", "2d 3h", "90 min"], [12.5, 100.01, 1.5, 51, 1.5]),
    ],
)
def test_the_column_settles_its_decimal_mark(cells, meant):
    assert values(*cells) == pytest.approx(meant)


@pytest.mark.parametrize("cell", ["1,200", "1.200"])
def test_a_column_that_stays_ambiguous_is_asked_about(cell):
    (question,) = refusal(ends(cell, "950")).findings.questions
    assert question.setting == Setting.DECIMAL_MARK
    assert cell in question.message
    assert values(cell, decimal_mark=cell[1]) == [1.2]
    assert values(cell, decimal_mark=",."[cell[1] == ","]) == [1200]


def test_an_english_file_separated_by_commas_has_decimal_points():
    assert values("1.200", delimiter=",") == [1.2]
    assert values("1,200", delimiter=",") == [1200]
    assert warnings(ends("1,200", delimiter=",")) == {"thousands_commas": 1}


def test_two_decimal_marks_in_one_column_are_refused():
    assert [fault.value for fault in refusal(ends("1,5", "2,5", "2.5")).findings.faults] == ["2.5"]


@pytest.mark.parametrize(
    "cell", ["-5", "inf", "NaN", "", "1e400", "#DIV/0!", "about 5", "1.2.3", "5 km", "1_000", "."]
)
def test_what_is_no_running_time_is_refused(cell):
    (fault,) = refusal(ends("10", cell, "20")).findings.faults
    assert (fault.place.row, fault.place.column) == (3, "time")


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("Days", 48),
        ("Kilohours", 2000),
        ("Time (min)", 2 / 60),
        ("time_s", 2 / 3600),
        ("Time in weeks", 336),
        ("Laufzeit [Tage]", 48),
        ("Hours (x1000)", 2000),
    ],
)
def test_a_unit_in_a_header_is_converted(header, hours):
    assert values("2", header=header) == pytest.approx([hours])


def test_a_unit_may_stand_in_a_row_or_a_column_of_its_own():
    assert totals("item,time,event\n,(days),\nA,2,end\n").time == 48
    assert totals("item,time,unit,event\nA,2,days,end\nB,2,h,end\n").time == 50


def test_a_distance_is_not_taken_for_hours():
    assert refusal(ends("100", header="km")).findings.faults[0].cure == Setting.UNIT
    assert values("100", header="miles", unit="km") == pytest.approx([160.9344])
    assert values("100", header="Landings", unit="landings") == [100]


@given(
    st.lists(st.integers(1, 10**11), min_size=1, max_size=5),
    st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
)
def test_grouped_numbers_are_read_back(cents, marks):
    table = str.maketrans(",.", marks)
    cells = [f"{cent / 100:,.2f}".translate(table) for cent in cents]
    assert values(*cells, header="cycles", unit="cycles") == [cent / 100 for cent in cents]
