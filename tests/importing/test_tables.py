import datetime as dt
import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from importing import limits
from importing.files import delimited
from plans.text import InputError
from tests.importing.support import local, read, refusal, totals, warnings, xlsx

HEADER = "item,time,event\n"
RUN = [["item", "time", "event"], ["A", 100, "end"]]


def test_an_item_may_be_called_total():
    assert totals(HEADER + "A,100,end\nTotal,100,end\n") == (2, 200, 0)
    assert totals("item,time\nA,100\nTotal,70\n") == (2, 170, 2)
    rows = "item,start,end\nA,2024-01-01,2024-01-02\nTotal,2024-01-01,2024-01-02\n"
    assert totals(rows) == (2, 48, 0)


@pytest.mark.parametrize("row", ["Total,150", "TOTAL (h),150", "Summe:,150", ",150", "Mean,50"])
def test_a_totals_row_is_left_out_and_said(row):
    rows = f"item,time\nA,60\nB,50\nC,40\n{row}\n"
    assert totals(rows) == (3, 150, 3)
    assert warnings(rows)["rows_left_out"] == 1


def test_subtotals_are_left_out():
    assert totals(HEADER + "A,60,end\nA Total,60,\nB,50,end\nB Total,50,\n") == (2, 110, 0)


@pytest.mark.parametrize("odd_row", ["B,1,end", '"B",1,end', "B,1,end,", "B,1,end\r"])
def test_a_long_file_keeps_its_rows_and_their_numbers(monkeypatch, odd_row):
    monkeypatch.setattr(delimited, "_BLOCK_BYTES", 20)
    rows = HEADER + "A,1,failure\r\n" * 10 + odd_row + "\n" + "A,2,failure\n" * 10
    assert totals(rows) == (2, 3, 20)
    assert refusal(rows + "A,x,end").findings.faults[0].place.row == 23


def test_a_row_cut_short_is_a_fault():
    assert refusal(HEADER + "A,60,end\nB\n").findings.blocking


def test_an_unquoted_decimal_comma_is_not_cut_off():
    (fault,) = refusal("item,time\nA,100\nA,200,5\n").findings.faults
    assert fault.place.row == 3


def test_commas_in_a_closing_remark_are_kept():
    log = read("item,time,description\nA,100,fan, then fuse, 2 A\n").log
    assert log.failures.details[0].description == "fan, then fuse, 2 A"


def test_a_quoted_line_break_is_one_row():
    rows = 'item,time,description\nA,100,"one, two\nthree, four, five"\nA,x,\nA,300,\n'
    assert refusal(rows).findings.faults[0].place.row == 3


@pytest.mark.parametrize("rest", ["A,200,\n", 'A,200,b\nA,300,"c\nA,400,\n'])
def test_a_stray_quotation_mark_does_not_swallow_rows(rest):
    assert "row 2: a quotation mark" in str(refusal('item,time,description\nA,100,"a\n' + rest))


@pytest.mark.parametrize(
    "text",
    [
        "item  time  event\n  A    100  end\n",
        "| item | time | event |\n|---|---|---|\n| A | 100 | end |\n",
        f"```csv\n{HEADER}A,100,end\n```\n",
        f"# made up\n{HEADER}# bay 1, rack 2\nA,100,end\n",
        f'{HEADER}="A",100,end\x00\n\x1a',
    ],
)
def test_other_ways_of_writing_a_table(text):
    assert totals(text) == (1, 100, 0)
    assert read(text).log.items == ["A"]


def test_other_scripts_keep_their_names():
    name = "Приёмник первый"
    assert read(f"{HEADER}{name},100,end\n".encode("cp1251")).log.items == [name]
    assert read(f"{HEADER}Łódź,1,end\n".encode("cp1250"), encoding="cp1250").log.items == ["Łódź"]


def test_one_stray_byte_does_not_spoil_utf8():
    data = f"{HEADER}Zoé,1,end\n".encode() + "Noël,1,end\n".encode("cp1252")
    assert read(data).log.items == ["Zoé", "Noël"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b" \n,,\n", "is empty"),
        (HEADER, "no rows"),
        (b"<html><table>", "web page"),
        (bytes(range(256)) * 4, "not a table"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        ("A,100\nB,200\n", "no header"),
    ],
)
def test_what_is_no_log_is_refused_with_its_cause(data, cause):
    assert cause in str(refusal(data))


def test_a_header_alone_is_fine_beside_other_files():
    assert totals(HEADER + "A,100,end\n", "item,at\n") == (1, 100, 0)


def test_all_faults_of_all_files_come_at_once():
    periods = "item,start,end\nA,x,2024-01-02\n,2024-01-01,2024-01-02\nB,2024-01-03,2024-01-02\n"
    faults = refusal(periods, "item,at\nA,2024-01-01\nA,never\n").findings.faults
    assert [(f.place.table, f.place.row, f.place.column) for f in faults] == [
        ("log1.csv", 2, "start"),
        ("log1.csv", 3, "item"),
        ("log1.csv", 4, "end"),
        ("log2.csv", 3, "at"),
    ]


def test_a_flood_of_faults_is_counted_and_cut():
    findings = refusal(HEADER + "A,-1,end\n" * 1000).findings
    assert (len(findings.faults), findings.fault_count) == (200, 1000)


def test_a_workbook_numbers_rows_as_its_owner_sees_them():
    rows = [[], [], [None, "item", "time", "event"], [None, "A", -1, "end"]]
    place = refusal(xlsx({"Bay 1": rows})).findings.faults[0].place
    assert (place.table, place.row) == ("book.xlsx [Bay 1]", 4)


def test_numeric_cells_need_no_convention_and_serials_keep_their_digits():
    book = xlsx({"Log": [["Gerät", "Zeit", "Ereignis"], [320117100060, 1.258, "Ende"]]})
    assert (read(book).log.items, totals(book).time) == (["320117100060"], 1.258)


@pytest.mark.parametrize("cell", ["#REF!", "=B2+1"])
def test_an_error_or_a_formula_with_no_value_is_not_an_open_end(cell):
    book = xlsx({"Log": [["item", "start", "end"], ["A", local("2024-01-15"), cell]]})
    assert refusal(book).findings.faults[0].place.column == "end"


def test_duration_cells_are_hours():
    def as_clock(book):
        book["Log"]["B4"].number_format = "h:mm"

    rows = [RUN[0], ["A", dt.timedelta(hours=100.5), "end"], ["B", dt.time(12, 15), "end"]]
    assert totals(xlsx({"Log": [*rows, ["C", 1.5, "end"]]}, as_clock)).time == 148.75


def test_a_cell_merged_down_a_column_applies_to_each_row():
    rows = [[], [None, *RUN[0]], [None, "A", 50, "failure"], [None, None, 100, "end"]]
    assert totals(xlsx({"Log": rows}, lambda b: b["Log"].merge_cells("B3:B4"))) == (1, 100, 1)


def test_notes_summaries_and_hidden_sheets_are_left_out_and_said():
    def hide(book):
        book["Menu"].sheet_state = "hidden"

    sheets = {
        "Log": RUN,
        "Menu": [["item"], ["A"], ["B"]],
        "Summary": [["item", "hours"], ["A", 100]],
        "Contacts": [["Who", "Phone"], ["Desk", 1234]],
        "Empty": [],
    }
    assert totals(xlsx(sheets, hide)) == (1, 100, 0)
    assert len(read(xlsx(sheets, hide)).findings.warnings) == 3


def test_a_sheet_that_may_hold_failures_is_not_left_out():
    sheets = {
        "Log": [["item", "start", "end"], ["A", local("2024-01-01"), local("2024-01-05")]],
        "More": [["Boîte", "Constaté"], ["A", local("2024-01-03")]],
    }
    assert refusal(xlsx(sheets)).findings.questions[0].place.table == "book.xlsx [More]"


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [("MAX_BYTES", 20, "MB"), ("MAX_ROWS", 5, "rows"), ("MAX_CELLS", 20, "cells")],
)
def test_a_file_past_a_limit_is_refused(monkeypatch, limit, value, cause):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"over the limit of .* {cause}"):
        read(HEADER + "A,1,failure\n" * 10)


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100_000)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", " " * 200_000)
    assert "unpacks" in str(refusal(file.getvalue()))


def test_a_cell_in_a_sheets_far_corner_does_not_exhaust_memory():
    def far_corner(book):
        book["Log"]["XFD1048576"] = 1

    assert "too large" in str(refusal(xlsx({"Log": RUN}, far_corner)))


def test_a_huge_count_is_refused():
    assert "limit" in str(refusal("item,time,count\nA,1,999999999\n"))


HEADERS = "item start end at reading time event count amount quantity date failed_at down up x"
CELLS = ["A", "B", "", "5", "0", "1,5", "2024-01-02", "3/4/24", "8:00", "failure", "end", "start"]


@given(st.data(), st.lists(st.sampled_from(HEADERS.split()), min_size=1, max_size=4))
def test_any_table_is_read_or_refused_and_never_crashes(data, headers):
    cell = st.sampled_from([*CELLS, "reset", '"', "Total"])
    rows = data.draw(st.lists(st.lists(cell, max_size=len(headers) + 1), max_size=4))
    with suppress(InputError):
        lines = [["item", *headers], *(["A", *row] for row in rows)]
        assert totals("\n".join(map(";".join, lines))).time >= 0


@pytest.mark.parametrize("placeholder", ["n/a", "NaN"])
def test_a_placeholder_in_the_first_row_does_not_hide_the_header(placeholder):
    (fault,) = refusal(f"item,hours,event\nP1,{placeholder},failure\nP1,90,end\n").findings.faults
    assert (fault.place.row, fault.value) == (2, placeholder)
