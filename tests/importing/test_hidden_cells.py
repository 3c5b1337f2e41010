import pytest

from tests.importing.support import read, totals, xlsx
from tests.importing.workbooks import asked, book, day

ROWS = [["Item", "Start", "End", "Failures"], ["A", day(1), day(2), 1], ["B", day(1), day(3), 2]]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_hidden_rows_and_columns_count_and_are_named(kind):
    file = book(kind, ROWS, hidden_rows=[2], hidden_columns=[3])
    reading = read(file)
    notes = {notice.code: notice.values for notice in reading.findings.warnings}
    assert len(reading.log.failures.at) == 3
    assert notes["hidden_rows"] == {"count": 1, "place": f"book.{kind} [Log]:3"}
    assert notes["hidden_column"]["header"] == "Failures"


def test_hidden_rows_can_be_left_out():
    file = book("xlsx", ROWS, hidden_rows=[2])
    assert totals(file, confirmed=frozenset({"hidden-rows-are-deleted"})) == (1, 24, 1)


def test_a_hidden_list_of_failures_is_asked_about():
    def hide(workbook):
        workbook["Tickets"].sheet_state = "hidden"

    sheets = {"Log": [row[:3] for row in ROWS], "Tickets": [["Item", "Failed at"], ["B", day(2)]]}
    question, results = asked(xlsx(sheets, hide))
    assert (question.place.table, results) == ("book.xlsx [Tickets]", [(2, 72, 1), (2, 72, 0)])
