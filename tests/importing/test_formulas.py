import re

import pytest

from importing import Source, UnreadableError
from importing.simulation.parts import read_parts
from tests.importing.support import read, refusal, totals, xlsx
from tests.importing.workbooks import Formula, asked, book, day, edited

HEADER = ["Item", "Start", "End", "Failures"]
FAILURES = [HEADER, ["A", day(1), day(2), Formula("1+1")], ["B", day(1), day(3), Formula("1-1")]]
ENDS = [HEADER[:3], ["A", day(1), day(2)], ["B", day(1), Formula("B3+10")]]
SHEET = "sheet1.xml"


def places(file):
    return [(f.place.row, f.place.column, f.place.item) for f in refusal(file).findings.faults]


def test_zeros_that_a_library_stored_are_asked_about():
    question, results = asked(book("xlsx", FAILURES))
    assert str(question).startswith("book.xlsx [Log], row 2, column “Failures” (A): this formula")
    assert results == [(2, 72, 0)]


def test_zeros_that_a_spreadsheet_calculated_are_values():
    saved = edited(book("xlsx", FAILURES), "workbook.xml", lambda x: x.replace("fullCalcOn", "x"))
    assert totals(saved) == (2, 72, 0)


def test_results_that_a_library_supplied_are_values():
    supplied = edited(
        book("xlsx", FAILURES), SHEET, lambda x: x.replace("<v>0</v></c></r", "<v>2</v></c></r", 1)
    )
    assert totals(supplied) == (2, 72, 2)


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_a_formula_with_no_result_is_not_an_open_end(kind):
    assert places(book(kind, ENDS)) == [(3, "End", "B")]


@pytest.mark.parametrize(
    "cell",
    [
        '<c r="C3"><f t="shared" si="0"/><v /></c>',
        "<c t='str' s='1' r='C3'>\n <f>B3+10</f>\n</c>",
        '<c r="C3" t="n"><f ref="C3" t="array">B3+10</f><v></v></c>',
        "<c><f>B3+10</f></c>",
    ],
)
def test_a_missing_result_is_found_however_it_is_written(cell):
    file = edited(book("xlsx", ENDS), SHEET, lambda x: re.sub('<c r="C3".*?</c>', cell, x))
    assert places(file) == [(3, "End", "B")]


def test_a_missing_result_is_found_behind_a_namespace_prefix():
    def prefixed(xml):
        xml = xml.replace("</f><v>0</v>", "</f>").replace("xmlns=", "xmlns:x=")
        return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml)

    assert places(edited(book("xlsx", ENDS), SHEET, prefixed)) == [(3, "End", "B")]


def test_an_array_formula_stands_for_all_its_cells():
    from openpyxl.worksheet.formula import ArrayFormula

    rows = [HEADER[:3], ["A", day(1), ArrayFormula("C2:C3", "=B2:B3+10")], ["B", day(1)]]
    assert places(xlsx({"Log": rows})) == [(2, "End", "A"), (3, "End", "B")]


def test_an_empty_text_that_was_calculated_is_an_open_end():
    cell = '<c r="C3" t="str"><f>""</f><v></v></c>'
    file = edited(book("xlsx", ENDS), SHEET, lambda x: re.sub('<c r="C3".*?</c>', cell, x))
    file = edited(file, "workbook.xml", lambda x: x.replace("fullCalcOn", "x"))
    assert totals(file, as_of=1_704_412_800) == (2, 24 + 96, 0)  # 5 January


def test_zeros_that_a_library_stored_in_an_ods_file_are_asked_about():
    zero = 'office:value-type="float" office:value="0" table:formula'
    file = edited(book("ods", FAILURES), "content.xml", lambda x: x.replace("table:formula", zero))
    assert asked(file)[0].place.column == "Failures"


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_formulas_that_no_figure_rests_on_stop_nothing(kind):
    rows = [
        [*HEADER, "Cost", "Description"],
        ["A", day(1), day(2), 1, Formula("D2*9"), Formula("A2")],
        [None, None, None, None, Formula("D3*9"), Formula("A3")],
    ]
    assert totals(book(kind, rows)) == (1, 24, 1)


def test_a_status_that_was_never_calculated_is_not_passed_over():
    status = '=IF(C3>9,"failed","ok")'
    rows = [["Item", "Date", "Meter", "Status"], ["A", day(1), 0], ["A", day(3), 24, status]]
    question, results = asked(xlsx({"Log": rows}))
    assert (question.place.column, results) == ("Status", [(1, 24, 0)])


def test_a_rate_that_was_never_calculated_is_not_zero_in_a_parts_list():
    rows = [
        ["Part", "Family", "Component", "Failure rate"],
        ["Rack", "Relay", "K1", Formula("2*2")],
    ]
    with pytest.raises(UnreadableError, match="row 2, column “Failure rate”: “#UNCALCULATED"):
        read_parts(Source(*book("xlsx", rows)))


def test_an_error_value_is_not_an_open_end():
    cell = '<c r="C3" t="e"><f>B3+10</f><v>#SPILL!</v></c>'
    file = edited(book("xlsx", ENDS), SHEET, lambda x: re.sub('<c r="C3".*?</c>', cell, x))
    assert [fault.value for fault in refusal(file).findings.faults] == ["#SPILL!"]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_plain_numbers_follow_the_workbooks_date_system(kind):
    # 2024-01-01 is day 45292 from 1900, and 1462 fewer from 1904.
    rows = [HEADER[:3], ["A", day(1), day(3)], ["B", 43_830, day(3)]]
    assert list(read(book(kind, rows, from_1904=True)).log.periods.start) == [1_704_067_200] * 2
