import pytest

from tests.importing.support import read, refusal, totals
from tests.importing.workbooks import asked, book, day

HEADER = ["Item", "Start", "End"]
KINDS = ["xlsx", "xls", "ods"]


def down(*columns, bottom=3):
    return [(1, column, bottom, column) for column in columns]


def periods(header, value, items="AAA"):
    """Of 1, 1 and 2 days, with one value merged down all three."""
    spans = [(1, 2), (3, 4), (5, 7)]
    rows = [[item, day(a), day(b), None] for item, (a, b) in zip(items, spans, strict=True)]
    rows[0][3] = value
    return book("xlsx", [[*HEADER, header], *rows], down(3))


def one_period(headers, cells, merged=()):
    """Of 10 days, merged down three rows."""
    spans = [[7, day(1), day(11)], [None] * 3, [None] * 3]
    rows = [[*span, *own] for span, own in zip(spans, cells, strict=True)]
    return book("xlsx", [[*HEADER, *headers], *rows], down(0, 1, 2, *merged))


@pytest.mark.parametrize("kind", KINDS)
def test_labels_repeat_down_blocks_of_any_width_and_a_count_does_not(kind):
    rows = [
        ["Item", None, "Start", "End", "Failures", None],
        [1001, None, day(1), day(2), 2, None],
        [None, None, day(3), day(4), None, None],
    ]
    assert totals(book(kind, rows, [(1, 0, 2, 1), (1, 4, 2, 5)])) == (1, 48, 2)


@pytest.mark.parametrize(
    ("header", "value", "expected"),
    [
        ("Event", "failure", (1, 96, 1)),
        ("Failure date", day(2), (1, 96, 1)),
        ("Operating hours", 80, (1, 80, 0)),
        ("Quantity", 10, (1, 960, 0)),
    ],
)
def test_a_value_merged_down_several_periods(header, value, expected):
    assert totals(periods(header, value)) == expected


def test_a_merged_amount_is_shared_by_the_periods_lengths():
    assert list(read(periods("Operating hours", 80)).log.periods.amount) == [20, 20, 40]


def test_an_amount_merged_across_items_is_asked_about():
    question, results = asked(periods("Operating hours", 20, "ABC"))
    assert (question.place.item, results) == ("B", [(3, 20, 0), (3, 60, 0)])


def test_a_count_merged_across_items_counts_once_with_a_reservation():
    reading = read(periods("Failures", 2, "ABC"))
    assert len(reading.log.failures.at) == 2
    assert "merged_across_items" in [notice.code for notice in reading.findings.reservations]


@pytest.mark.parametrize(
    ("headers", "cells", "merged", "expected"),
    [
        (["Event", "Remarks"], [["failure", "a"], [None, "b"], [None, "c"]], [3], (1, 240, 1)),
        (["Failures"], [[1], [None], [2]], [], (1, 240, 3)),
        (["Operating hours"], [[10], [20], [30]], [], (1, 60, 0)),
        (["Failures", "Failure date"], [[2, day(2)], [None, day(3)], [None] * 2], [3], (1, 240, 2)),
    ],
)
def test_a_period_merged_down_several_rows_counts_once(headers, cells, merged, expected):
    assert totals(one_period(headers, cells, merged)) == expected


def test_hours_merged_down_a_quarter_are_shared_by_its_months():
    months = [["A", "2024-01", 1800, 0], ["A", "2024-02", None, 1], ["A", "2024-03", None, 0]]
    file = book("xlsx", [["Item", "Month", "Hours", "Failures"], *months], down(2))
    assert list(read(file).log.periods.amount) == [600, 600, 600]


def test_a_month_merged_down_several_rows_earns_its_time_once():
    rows = [["Item", "Month", "Quantity", "Failures"], ["A", "2024-04", 10, 1], [None] * 3 + [2]]
    assert totals(book("xlsx", rows, down(0, 1, 2, bottom=2))) == (1, 10 * 720, 3)


def test_a_figure_merged_down_a_months_column_is_not_multiplied():
    rows = [["Item", "2024-01", "2024-02"], ["A", 100, 200], ["B", 100]]
    (fault,) = refusal(book("xlsx", rows, down(2, bottom=2))).findings.faults
    assert (fault.place.row, fault.place.column, fault.place.item) == (3, "2024-02", "B")


def test_a_merged_year_and_month_leave_each_day_its_own_row():
    rows = [["Item", "Year", "Month", "Day", "Event"], ["A", 2024, 1, 5, "failure"]]
    file = book("xlsx", [*rows, [None, None, None, 9]], down(0, 1, 2, 4, bottom=2))
    assert totals(file).failures == 2


def test_further_lines_in_a_list_of_failures_are_asked_about():
    rows = [["Item", "Failure date", "Description"], ["A", day(2), "Fan"], [None, None, "Fuse"]]
    _question, results = asked(book("xlsx", rows, down(0, 1, bottom=2)))
    assert [result.failures for result in results] == [1, 2]


def test_a_status_merged_down_a_life_table_describes_each_unit():
    rows = [["Item", "Hours", "Status"], ["A", 10, "failed"], ["B", 20], ["C", 30]]
    assert totals(book("xlsx", rows, down(2))) == (3, 60, 3)


def test_a_merged_meter_reading_is_a_state():
    rows = [["Item", "Date", "Meter"], ["A", day(1), 5], ["A", day(2)], ["A", day(3), 25]]
    assert totals(book("xlsx", rows, down(2, bottom=2))).time == 20


def test_a_date_merged_across_start_and_end_is_not_an_open_period():
    rows = [HEADER, ["A", day(1), day(2)], ["B", day(3)]]
    (fault,) = refusal(book("xlsx", rows, [(2, 1, 2, 2)])).findings.faults
    assert (fault.place.row, fault.place.column, fault.place.item) == (3, "End", "B")


def test_merged_titles_and_footers_are_not_rows():
    rows = [
        ["Site log"],
        [],
        HEADER,
        ["A", day(1), day(2)],
        [],
        ["Checked by the desk"],
        [],
        ["x y"],
    ]
    assert totals(book("xlsx", rows, [(0, 0, 1, 2), (5, 0, 6, 2)])) == (1, 24, 0)
