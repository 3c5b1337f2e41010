"""Files that can be read in two ways are asked about, and every answer offered then works."""

import argparse

import pytest

from importing import ColumnChoice, Event, Options, Role, inspect_logs
from importing.findings import Setting
from reltest_site.commands.questions import as_arguments
from reltest_site.commands.reading import add_reading_options, reading_options
from tests.importing.support import csv, read, refusal, sources, totals, utc, warnings

JANUARY = "item,start,end | A,2024-01-01,2024-02-01"  # 744 h
YEAR = {"in_service_from": utc("2024-01-01"), "as_of": utc("2024-02-01")}
KM = {"unit": "km"}
ODOMETER = "item,at,odometer | V1,2024-01-01,84200 | V1,2024-02-01,85900 | V1,2024-03-01,"

# The files, the options, a word of the question, and (T*, r) for each answer in its order.
# None stands for an answer that leads to a further question, or to a log with nothing in it.
CASES = {
    "0 and 1 unused": (
        ["id,time,cens | A,100,1 | B,300,0 | C,50,1"],
        {},
        "cens",
        [(450, 2), (450, 1), (450, 3)],
    ),
    "two words unused": (["id,time,x | A,100,D | B,300,L | C,50,D"], {}, "“D”", [None, (450, 3)]),
    "status codes": (
        ["id,time,status | A,100,2 | B,300,1 | C,50,2"],
        {},
        "“2”",
        [(450, 2), (450, 1)],
    ),
    "unnamed codes": (
        ["time,status | 100,1 | 300,0 | 50,1 | 70,0 | 9,1"],
        {},
        "“1”",
        [(529, 3), (529, 2)],
    ),
    "ignored survivors": (
        ["id,time,status | A,100,1 | B,300,0"],
        {"events": {"1": Event.FAILURE, "0": Event.IGNORE}},
        "drops",
        [(400, 1), (100, 1)],
    ),
    "a register": (
        ["machineID,model,age | 1,a,12 | 2,b,5 | 3,c,9"],
        {},
        "failure",
        [(26, 0), (26, 3), (0, 0)],
    ),
    "bare lives": (["Hours | 10 | 20 | 40"], {}, "What are they", [(70, 3), (40, 3), (70, 3)]),
    "gaps": (
        ["item,time | A,50 | A,20 | A,70 | A,10"],
        {},
        "What are they",
        [(150, 4), (150, 4), (70, 4)],
    ),
    "one name, many lives": (
        ["Part,Hours,Event | fan,50,end | fan,20,failure | fan,70,end"],
        {},
        "already stopped",
        [(140, 1)],
    ),
    "groups": (
        ["Hours,Event,Count | 300,Fail,2 | 500,Censored,3"],
        {},
        "non-repairable",
        [(2100, 2), (1500, 2)],
    ),
    "weights": (
        ["Hours,Event,n | 30,Fail,1 | 40,Fail,1 | 50,end,3"],
        {},
        "number of units",
        [(220, 2), (90, 2)],
    ),
    "amounts or instants": (
        ["Unit,Hours,Failures | A,600,2 | A,500,0"],
        {},
        "amount of use",
        [(1100, 2), (600, 2)],
    ),
    "each or all": (
        ["Lot,Units,Hours,Failures | X,10,500,2"],
        {},
        "each unit",
        [(5000, 2), (500, 2)],
    ),
    "too much for a month": (
        ["Unit,Month,Hours | A,2024-01,5000 | A,2024-02,5600"],
        {},
        "more time",
        [(600, 0), (10600, 0)],
    ),
    "a meter or a month": (
        ["Unit,Date,Hours | A,2024-01-01,610 | A,2024-02-01,640"],
        {},
        "meter",
        [(1250, 0), (30, 0)],
    ),
    "daily hours": (
        ["Unit,Date,Hours | A,2024-01-15,8 | A,2024-01-16,9"],
        {},
        "meter",
        [(17, 0), (1, 0), None],
    ),
    "a month twice": (
        ["Unit,Month,Hours | A,2024-01,100 | A,2024-01,50"],
        {},
        "earlier row",
        [(150, 0)],
    ),
    # 10 units for half of January's 744 h; then these, and 20 for half of February's 696 h.
    "shipments": (
        ["Month,Shipped,Returns | 2024-01,10,0 | 2024-02,20,1"],
        {},
        "count in each period",
        [(17640, 1), (21360, 1), (30, 1), (0, 1)],
    ),
    "a count that may be failures": (
        ["Unit,Month,Hours,Trips | A,2024-01,100,2"],
        {},
        "records failures",
        [(100, 2), (100, 0)],
    ),
    "a flag that may be failures": (
        ["item,start,end,dead | A,2024-01-01,2024-01-02,TRUE"],
        {},
        "records failures",
        [(24, 1), (24, 0)],
    ),
    "cancelled": (
        [
            JANUARY,
            "item,failed at,restored,status | A,2024-01-05,2024-01-06,Closed | "
            "A,2024-01-09,2024-01-10,Cancelled",
        ],
        {},
        "Cancelled",
        [(720, 1), (696, 2)],
    ),
    "a duplicate flag": (
        [JANUARY, "item,failed at,Duplicate | A,2024-01-05,no | A,2024-01-09,yes"],
        {},
        "Duplicate",
        [(744, 1), (744, 2)],
    ),
    "no fault found": (
        [JANUARY, "item,failed at,cause | A,2024-01-05,No fault found"],
        {},
        "No fault",
        [(744, 0), (744, 1)],
    ),
    "maintenance": (
        [JANUARY, "item,date,errorID | A,2024-01-05,e1"],
        {},
        "every row",
        [(744, 1), (744, 0)],
    ),
    "outages by name": (
        [("outages.csv", "id,start,end | A,2024-01-03,2024-01-04")],
        YEAR,
        "outages",
        [(720, 1), (720, 0), (24, 0), None],
    ),
    "alarms by column": (
        ["id,start,end,severity | A,2024-01-03,2024-01-04,major"],
        YEAR,
        "outages",
        [(720, 1), (720, 0), (24, 0), None],
    ),
    "work orders": (
        ["Asset,Start date,Text | A,2024-01-03,leak | A,2024-01-20,noise"],
        YEAR | {"merge_overlaps": True},
        "work orders",
        [(744, 2), (696, 0), None],
    ),
    "downtime": (
        ["item,down from,down to | A,2024-01-03,2024-01-04"],
        YEAR,
        "outages",
        [(720, 1), (720, 0)],
    ),
    "outages with causes": (
        ["item,start,end,cause | A,2024-01-03,2024-01-04,jam"],
        YEAR,
        "cause",
        [(720, 1), (720, 0), (24, 0), None],
    ),
    "two counts": (
        ["Unit,Hours,Major failures,Minor failures | A,900,2,5"],
        {},
        "which column",
        [(900, 7), (900, 2), (900, 5)],
    ),
    "two amounts": (
        ["Unit,Month,Early hours,Late hours | A,2024-01,300,100"],
        {},
        "which column",
        [(300, 0), (100, 0), (400, 0)],
    ),
    "measurements": (
        ["unit,hours,volts | A,1,5 | A,2,6 | A,3,5 | A,4,7"],
        {},
        "every row",
        [(4, 1), (4, 0), (4, 4)],
    ),
    "lives to failure": (
        ["Time to failure (h) | 10 | 20 | 40"],
        {},
        "What are they",
        [(70, 3), (40, 3), (70, 3)],
    ),
    "no item": (["Failure date | 2024-01-03"], YEAR, "item", [(744, 1)]),
    "a further column": (
        ["Hours,Event,Depot | 300,Fail,N | 500,end,N"],
        {},
        "item",
        [(500, 1), (500, 1)],
    ),
    "two sites": (
        ["Site,Pump,Start,End | N,1,2024-01-01,2024-01-02 | S,1,2024-01-01,2024-01-03"],
        {},
        "identifies an item",
        [(72, 0), None],
    ),
    "two sites' totals": (
        ["Site,Pump,Hours,Failures | N,1,500,2 | S,1,300,0"],
        {},
        "identifies an item",
        [(800, 2), None],
    ),
    "two sites' meters": (
        [
            "Site,Pump,Date,Meter | N,1,2024-01-01,0 | S,1,2024-01-01,9 | "
            "N,1,2024-01-09,5 | S,1,2024-01-09,19"
        ],
        {},
        "identifies an item",
        [(15, 0), None],
    ),
    "m for time": (["item,time (m),event | A,60,end"], {}, "“m”", [(1, 0), (43800, 0), (60, 0)]),
    "an unknown unit": (["item,time (laps),event | A,60,end"], {}, "“laps”", [(60, 0)]),
    "a rounded serial": (["item,time,event | 8.94412E+18,60,end"], {}, "8.94412E+18", [(60, 0)]),
    "a jump": ([ODOMETER + "872000"], KM, "V1", [(787800, 0)]),
    "a dip": ([ODOMETER + "85800"], KM | {"rollover": 100_000}, "V1", [(101600, 0)]),
}


def _files(name):
    return [(f[0], csv(f[1])) if isinstance(f, tuple) else csv(f) for f in CASES[name][0]]


def _question(name):
    options = Options(time_zone="UTC", **CASES[name][1])
    (question,) = inspect_logs(sources(*_files(name)), options).findings.questions
    return options, question


@pytest.mark.parametrize("name", CASES)
def test_each_answer_gives_its_own_figures(name):
    options, question = _question(name)
    assert CASES[name][2] in str(question)
    for answer, figures in zip(question.answers, CASES[name][3], strict=True):
        answered = options.updated(answer.options)
        if figures:
            assert totals(*_files(name), **vars(answered))[1:] == figures, answer.label
        else:
            again = inspect_logs(sources(*_files(name)), answered).findings.questions
            assert question.message not in [each.message for each in again]


@pytest.mark.parametrize("name", CASES)
def test_the_printed_arguments_state_the_answer(name):
    parser = argparse.ArgumentParser()
    add_reading_options(parser)
    for answer in _question(name)[1].answers:
        given = parser.parse_args(["log.csv", *as_arguments(answer.options)])
        anywhere = tuple(ColumnChoice(c.role, c.header) for c in answer.options.columns)
        events = {word.casefold(): event for word, event in answer.options.events.items()}
        expected = vars(answer.options) | {"columns": anywhere, "events": events}
        assert vars(reading_options(given, Options())) == expected


def test_a_file_with_no_header_takes_one():
    text = csv(
        "Up,2024-01-01 10:00 | Down,2024-01-01 12:00 | Up,2024-01-01 13:00 | Down,2024-01-01 17:00"
    )
    (question,) = refusal(text).findings.questions
    assert (question.setting, "no header" in question.message) == (Setting.HEADER, True)
    stated = {"events": {"down": Event.FAILURE}, "confirmed": frozenset({"one-item"})}
    assert totals(text, header=("event", "at"), **stated) == (1, 6, 2)
    columns = (ColumnChoice(Role.EVENT, "#1"), ColumnChoice(Role.AT, "#2"))
    assert totals(text, columns=columns, **stated) == (1, 6, 2)


def test_a_column_that_is_left_out_is_no_item():
    text = csv("Hours,Event,Depot | 300,Fail,N | 500,end,S")
    assert totals(text, columns=(ColumnChoice(Role.IGNORE, "Depot"),)) == (1, 500, 1)


def test_naming_the_end_makes_the_other_date_the_start():
    text = csv("item,date,last | A,2024-01-01,2024-01-02")
    assert totals(text, columns=(ColumnChoice(Role.END, "last"),)) == (1, 24, 0)


def test_merging_is_not_suggested_when_nearly_every_row_overlaps():
    rows = "".join(f"A,2024-01-0{day},2024-02-01\n" for day in range(1, 6))
    assert {fault.cure for fault in refusal(f"item,start,end\n{rows}").findings.faults} == {None}


def test_a_small_dip_suggests_no_rollover():
    assert [fault.cure for fault in refusal(csv(ODOMETER + "85800"), **KM).findings.faults] == [
        None
    ]
    (fault,) = refusal(csv(ODOMETER + "900"), **KM).findings.faults
    assert fault.cure == Setting.ROLLOVER


def test_a_lesser_jump_is_a_warning_that_names_its_row():
    (notice,) = [
        n for n in read(csv(ODOMETER + "110000"), **KM).findings.warnings if n.code == "meter_jumps"
    ]
    assert "log1.csv:4, where V1 goes from 85900 to 110000" in str(notice)
    assert "meter_jumps" not in warnings(csv(ODOMETER + "90000"), **KM)


@pytest.mark.parametrize(
    "text",
    [
        "item,failed at,status | A,2024-01-05,Closed | A,2024-01-09,In progress",
        "item,failed at,symptom | A,2024-01-05,Invalid checksum | A,2024-01-09,Duplicate address",
        "item,date,technician | A,2024-01-05,Kim | A,2024-01-09,Lee",
    ],
)
def test_ordinary_tickets_raise_no_question(text):
    assert totals(csv(JANUARY), csv(text)) == (1, 744, 2)
