import pytest

from importing import ColumnChoice, Layout, Role
from importing.findings import Setting
from tests.importing.support import read, refusal, totals, warnings

DAY = "2024-01-01 00:00,2024-01-02 00:00"


@pytest.mark.parametrize(
    "header",
    [
        "S/N,From,To",
        "AssetID,StartTime,EndTime",
        "unit_id,started_at,stopped_at",
        "Equipment #,Date installed,Date removed",
        "Machine,Time on,Time off",
        "Tail number,In service,Out of service",
        "SN,insert,remove",
        "Matricule,Du,Au",
        "Équipement,Mise en service,Arrêt",
        "Serien-Nr.,Von,Bis",
        "Anlagennummer,Einbaudatum,Ausbaudatum",
        "Widget ID,Period start (yyyy-mm-dd),Period end (yyyy-mm-dd)",
        "id,begin,finish",
    ],
)
def test_usual_headers_of_periods(header):
    assert totals(f"{header}\nA,{DAY}\n") == (1, 24, 0)


@pytest.mark.parametrize(
    "header",
    [
        "Vehicle,Reading date,Meter reading",
        "meter,read at,value",
        "Unit,Date,Cumulative hours",
        "Unit,Date,Hours",
        "Engin,Date du relevé,Index compteur",
        "Maschine,Ablesedatum,Betriebsstundenzähler",
    ],
)
def test_usual_headers_of_readings(header):
    assert totals(f"{header}\nA,2024-01-01,100\nA,2024-02-01,350\n") == (1, 250, 0)


@pytest.mark.parametrize(
    "header",
    [
        "Unit,Failure date",
        "SN,Failed on",
        "item,time",
        "N° série,Date de la panne",
        "Gerät,Ausfall",
    ],
)
def test_usual_headers_of_failures(header):
    assert totals(f"item,start,end\nA,{DAY}\n", f"{header}\nA,2024-01-01 12:00\n") == (1, 24, 1)


def test_unrelated_columns_change_nothing_and_are_named():
    rows = f"SN,location,insert,remove,duration,out,Planned end\n01,c1,{DAY},86400,TRUE,2025-01-01"
    assert totals(rows) == (1, 24, 0)
    (notice,) = read(rows).findings.warnings
    assert notice.values["headers"] == "location, duration, out, Planned end"


def test_a_column_can_be_named_by_hand():
    rows = f"Bidule,Alpha,Omega\nA,{DAY}\n"
    names = {Role.ITEM: "bidule", Role.START: "Alpha", Role.END: "OMEGA"}
    columns = tuple(ColumnChoice(role, header) for role, header in names.items())
    assert refusal(rows).findings.questions
    assert totals(rows, columns=columns) == (1, 24, 0)


def test_naming_a_column_that_is_not_there_is_refused():
    error = refusal(f"item,start,end\nA,{DAY}\n", columns=(ColumnChoice(Role.END, "stop"),))
    assert "no table has a column “stop”" in str(error).lower()


@pytest.mark.parametrize(
    ("rows", "role"),
    [
        (f"item,start,pulled\nA,{DAY}\n", Role.END),
        (f"start,end\n{DAY}\n", Role.ITEM),
        (f"item,start,end,end\nA,{DAY},2024-01-03\n", Role.END),
        (f"item,serial,start,end\npump,1,{DAY}\npump,2,{DAY}\n", Role.ITEM),
        (f"item,start,end,count\nA,{DAY},5\n", Role.QUANTITY),
        ("item,date,hours\nA,2024-01-01,8\nA,2024-01-02,8\n", Role.READING),
    ],
)
def test_a_role_in_doubt_is_asked_about(rows, role):
    (question,) = refusal(rows).findings.questions
    assert (question.setting, question.subject) == (Setting.COLUMN, role)


def test_the_serial_is_the_item_beside_a_type_of_equipment():
    assert totals(f"Equipment,Serial,Start,End\npump,1,{DAY}\npump,2,{DAY}\n") == (2, 48, 0)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Status", "Failed|OK"), ("Failed?", "yes|no"), ("Failures", "1|"), ("Why", "failure|")],
)
def test_a_column_that_marks_failures_is_not_overlooked(header, cells):
    one, other = cells.split("|")
    assert totals(f"item,start,end,{header}\nA,{DAY},{one}\nB,{DAY},{other}\n").failures == 1


def test_words_under_fault_are_asked_about():
    error = refusal(f"item,start,end,Fault\nA,{DAY},fan\nB,{DAY},\n")
    assert [question.subject for question in error.findings.questions] == ["fan"]


def test_the_status_of_a_work_order_is_not_an_event():
    failures = "Asset,Date,Status,Type,Labour hours\nA,2024-01-01 12:00,Closed,Electrical,3\n"
    assert totals(f"item,start,end\nA,{DAY}\n", failures) == (1, 24, 1)


def test_a_files_name_tells_failures_from_readings():
    meters = "item,at,reading\nA,2024-01-01,0\nA,2024-02-01,500\n"
    failures = ("failures.csv", "item,at,reading\nA,2024-01-10,400\n")
    assert totals(meters, failures) == (1, 500, 1)
    assert "failures_with_readings" in warnings(meters, failures)


def test_a_layout_can_be_named_by_hand():
    files = ("item,start\nA,2024-01-01\n", "item,start,end\nA,2024-01-02,2024-01-03\n")
    as_of = read(files[1]).log.periods.end[0] + 86_400
    assert totals(*files, as_of=as_of, layouts={"log2.csv": Layout.DOWNTIME}).time == 48
