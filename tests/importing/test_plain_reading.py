"""What stands beside a plain log must not change its result."""

import io
import zipfile

import pytest

from tests.importing.support import local, ods, refusal, totals, warnings, xlsx

PERIOD = "item,start,end\nPump A,2024-01-01,2024-01-11\n"


def with_column(text, header, cell):
    first, *rows = text.splitlines()
    return "\n".join([f"{first},{header}", *(f"{row},{cell}" for row in rows)])


@pytest.mark.parametrize(
    "header",
    ["Number of visits", "Number of starts", "Units produced", "Uptime %", "Amount (EUR)"],
)
def test_a_figure_about_something_else_leaves_a_period_alone(header):
    assert totals(with_column(PERIOD, header, 80)) == (1, 240, 0)


@pytest.mark.parametrize("header", ["Failure severity", "Alarm count", "Spares qty"])
def test_a_figure_about_something_else_multiplies_no_failure(header):
    assert totals(PERIOD, with_column("item,at\nPump A,2024-01-02", header, 3)) == (1, 240, 1)


def test_a_quantity_taken_as_the_number_of_failures_is_said():
    failures = "item,at,qty\nPump A,2024-01-02,3"
    assert totals(PERIOD, failures).failures == 3
    assert "column_assumed" in warnings(PERIOD, failures)


def test_the_date_a_fault_was_cleared_is_not_the_date_of_the_failure():
    failures = "item,at,fault cleared\nPump A,2024-01-02,2024-01-05"
    assert totals(PERIOD, failures, repairable=False) == (1, 24, 1)


def test_a_last_row_with_only_its_item_is_no_footer():
    assert (
        refusal(PERIOD, "item,at\nPump A,2024-01-02\nPump A,\n").findings.faults[0].place.row == 3
    )


def test_a_total_whose_label_opens_like_a_mean_is_still_a_total():
    assert totals("item,time\nA,10\nB,30\nAll total,40") == (2, 40, 2)


def test_a_sheet_called_history_is_read():
    history = [["item", "at"], ["A", local("2024-01-02")]]
    periods = [["item", "start", "end"], ["A", local("2024-01-01"), local("2024-01-03")]]
    assert totals(xlsx({"Log": periods, "History": history})) == (1, 48, 1)


def test_periods_are_periods_though_their_file_mentions_failures():
    files = ("late-failure-periods.csv", PERIOD), ("list.csv", "item,at\nPump A,2024-01-02")
    assert totals(*files) == (1, 240, 1)


@pytest.mark.parametrize(
    "log",
    [
        "item,start,end,event\nA,2024-01-01,2024-01-02,failure\nA,2024-01-02,2024-01-03,repair",
        "item,at,reading,event\nA,2024-01-01,0,\nA,2024-01-02,9,failure\nA,2024-01-03,9,repair",
        "item,time,event\nA,10,failure\nA,10,repair\nA,20,end",
    ],
)
def test_a_repair_beside_its_failure_is_asked_about(log):
    assert [question.subject for question in refusal(log).findings.questions] == ["repair"]


def test_repairs_at_running_times_of_their_own_are_failures():
    assert totals("item,time,event\nA,10,failure\nA,15,repair\nB,10,repair") == (2, 25, 3)


@pytest.mark.parametrize(("second", "count"), [("Fan", 1), ("", 1), ("power supply", 2)])
def test_two_files_failures_at_one_instant_are_one_unless_described_apart(second, count):
    row = "item,at,description\nPump A,2024-01-02,"
    assert totals(PERIOD, row + "fan", row + second).failures == count


def test_identical_failures_on_like_sheets_of_one_file_each_count():
    rows = [["item", "at"], ["Pump A", local("2024-01-02")]]
    assert totals(PERIOD, xlsx({"Early shift": rows, "Late shift": rows})).failures == 2


def test_a_fault_names_its_rows_item():
    assert "row 3, column “end” (B7)" in str(refusal(PERIOD + "B7,2024-01-05,2024-01-02"))


def test_day_numbers_under_start_and_end_are_dates_if_a_zone_is_given():
    book = xlsx({"Log": [["item", "start", "end"], ["A", 45292, 45293.5]]})
    assert totals(book).time == 36
    assert "serial_dates" in warnings(book)


def test_an_error_in_an_xls_sheet_is_not_an_open_end():
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Log")
    for column, cell in enumerate(["item", "start", "end"], 1):
        sheet.write(2, column, cell)
    sheet.write(3, 1, "A")
    sheet.write(3, 2, "2024-01-15")
    sheet.row(3).set_cell_error(3, "#REF!")
    book.save(file := io.BytesIO())
    (fault,) = refusal(("book.xls", file.getvalue())).findings.faults
    assert (fault.place.row, fault.place.column, fault.value) == (4, "end", "#REF!")


@pytest.mark.parametrize(
    "value",
    [
        'office:value-type="string" office:string-value="" calcext:value-type="error"',
        'office:value-type="float" office:value="0" calcext:value-type="error"',
    ],
)
def test_an_error_in_an_ods_sheet_is_not_an_open_end(value):
    name, data = ods({"Log": [["item", "start", "end"], ["A", local("2024-01-15"), "#REF!"]]})
    text = b"><text:p>#REF!"
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        for part in old.namelist():
            plain = b'office:value-type="string"' + text
            new.writestr(part, old.read(part).replace(plain, value.encode() + text))
        assert value.encode() in new.read("content.xml")
    (fault,) = refusal((name, file.getvalue())).findings.faults
    assert (fault.place.column, fault.value) == ("end", "#REF!")


@pytest.mark.parametrize(("header", "cells"), [("load", "normal normal"), ("heater", "on off")])
def test_a_test_condition_does_not_turn_failures_into_survivors(header, cells):
    first, second = cells.split()
    assert totals(f"item,time,{header}\nA,10,{first}\nB,20,{second}") == (2, 30, 2)


def test_a_status_of_repaired_adds_no_failure_unasked():
    (question,) = refusal(with_column(PERIOD, "status", "repaired")).findings.questions
    assert question.subject == "repaired"


def test_an_item_named_like_a_footer_is_kept():
    assert totals("item,time\nA,10\nPrinted board 1,20\nPrinted on,2024-02-01") == (2, 30, 2)


def test_classed_rows_with_a_meter_reading_are_failures():
    meter = "item,at,reading\nA,2024-01-01,100\nA,2024-01-05,150"
    assert totals(meter, "item,at,reading,class,evidence\nA,2024-01-03,120,,") == (1, 50, 1)


def test_evidence_may_look_like_a_date():
    failures = "item,at,class,evidence\nPump A,2024-01-02,misuse,2024/01/07"
    assert totals(PERIOD, failures).failures == 0


@pytest.mark.parametrize(
    ("rows", "time"),
    [
        ("A,2024-01-01,2024-01-03,48\nA,2024-01-02,2024-01-04,48", 72),
        ("A,2024-01-01,2024-01-03,10\nA,2024-01-01,2024-01-03,10", 10),
    ],
)
def test_amounts_that_leave_no_doubt_can_be_merged(rows, time):
    assert totals("item,start,end,hours\n" + rows, merge_overlaps=True).time == time


@pytest.mark.parametrize("headers", ["Power on,Power off", "Période du,Période au"])
def test_further_names_for_a_start_and_an_end(headers):
    assert totals(PERIOD.replace("start,end", headers)).time == 240


@pytest.mark.parametrize("status", ["CLOSED", "Approved", "Validé"])
def test_the_status_of_a_record_is_no_event(status):
    assert totals(with_column(PERIOD, "Status", status)) == (1, 240, 0)


def test_a_closed_ticket_is_not_taken_for_a_survivor():
    assert refusal("item,time,status\nA,10,closed").findings.questions[0].subject == "closed"


def test_a_register_of_assets_is_left_out_of_a_workbook():
    log = [["item", "time"], ["A", 5]]
    register = [["item", "model", "purchase date"], ["B", "X1", local("2023-01-01")]]
    assert totals(xlsx({"Log": log, "Assets": register})) == (1, 5, 1)


def test_described_failures_may_note_a_meter_in_another_unit():
    failures = "item,at,description,odometer\nPump A,2024-01-03,leak,12000"
    assert totals(PERIOD, failures) == (1, 240, 1)


@pytest.mark.parametrize("unit", ["starts", "on/off cycles", "1000 km"])
@pytest.mark.parametrize(
    "log",
    [
        "item,start,end,amount ({})\nA,2024-01-01,2024-01-02,5",
        "item,at,reading ({})\nA,2024-01-01,1\nA,2024-01-02,6",
        "item,{},event\nA,5,end",
    ],
)
def test_the_words_of_a_logs_own_unit_mean_nothing_else(log, unit):
    assert totals(log.format(unit), unit=unit) == (1, 5, 0)


def test_an_ods_shift_may_end_at_midnight():
    rows = [["item", "date", "start", "end"], ["A", local("2024-01-01"), "08:00", "PT24H00M00S"]]
    assert totals(ods({"Log": rows})).time == 16
