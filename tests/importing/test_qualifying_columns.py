"""Columns that change what the time or the rows beside them stand for."""

import pytest

from importing import Event
from tests.importing.support import answered, csv, refusal, totals, utc

JANUARY = {"in_service_from": utc("2025-01-01"), "as_of": utc("2025-01-31")}  # 720 h
PHASES = (
    "Serial,Phase,Start,End,Event | A,Burn-in,2025-01-01,2025-01-03,{} | "
    "A,Test,2025-01-03,2025-01-23,failure"
)


@pytest.mark.parametrize(
    ("text", "choose", "expected"),
    [
        ("Unit,Hours,Asset status | A,400,Active | A,900,Active", [0], (900, 2)),
        ("Unit,Hours,Asset status | A,400,Active | A,900,Active", [1], (900, 0)),
        ("Unit,Hours,Status | A,400,In service | A,900,In service | B,50,Retired", [0], (950, 3)),
        ("Unit,Hours,Unit state | A,400,Running | A,900,Running | B,50,Broken", [0], (950, 3)),
        ("Unit,Hours at failure,Status | A,400,Active | B,900,Active", [0], (1300, 2)),
        ("Unit,Hours,Failure mode,Status | A,400,Leak,Active | B,900,Wear,Active", [0], (1300, 2)),
        ("Unit,Start,End,Duty cycle | A,2025-01-01,2025-01-31,50%", [0], (360, 0)),
        ("Unit,Start,End,Duty cycle | A,2025-01-01,2025-01-31,50%", [1], (720, 0)),
        ("Unit,Start,End,Duty,Event | A,2025-01-01,2025-01-31,0.25,failure", [0], (180, 1)),
        ("Unit,Start,End,Duty cycle | A,2025-01-01,2025-01-31,5E-01", [0], (360, 0)),
        ("Unit,Calendar hours,Duty cycle %,Failures | A,1000,50,1 | B,1000,40,1", [0], (900, 2)),
        ("Month,Units in service,Duty cycle,Failures | 2025-04,10,50%,1", [0], (3600, 1)),
        ("Unit,Phase,Hours,Failures | A,Burn-in,48,2 | A,Test,900,1", [0, 0], (900, 1)),
        ("Part,QPA,Hours,Event | A,2,300,failure | A,2,500,end", [0], (1000, 1)),
        (PHASES.format(""), [0], (480, 1)),
        (PHASES.format("failure"), [0, 0], (480, 1)),
        (PHASES.format("failure"), [1], (528, 2)),
        ("Part,QPA,Fleet flight hours,Failures | 123-4,2,12000,3", [0], (24000, 3)),
        ("Part,QPA,Fleet flight hours,Failures | 123-4,2,12000,3", [1], (12000, 3)),
        ("Part,Qty per aircraft,Total hours,Failures | P,2,100,3 | Q,1,100,0", [0], (300, 3)),
        ("Month,Qty/system,Fleet hours,Failures | 2025-01,2,1200,3", [0], (2400, 3)),
        ("Tail,QPA,Start,End | A,4,2025-01-01,2025-01-02", [0], (96, 0)),
        ("Tail,QPA,Date,Hour meter | A,2,2025-01-01,10 | A,2,2025-02-01,60", [0], (100, 0)),
        ("Engine,Hours,Event,Number replaced | A,300,Replacement,2 | A,800,End,0", [0], (800, 2)),
        ("Engine,Hours,No. replaced | A,300,3 | A,800,0 | B,700,0", [0], (1500, 3)),
        ("Unit,Month,Hours,Number replaced | A,2025-01,700,3 | A,2025-02,600,0", [0], (1300, 3)),
        (
            "Tag,Timestamp,Value | P,2025-01-01,1 | P,2025-01-02,1 | P,2025-01-03,0 | "
            "P,2025-01-04,0 | P,2025-01-05,1 | P,2025-01-06,0",
            [0],
            (72, 0),
        ),
    ],
)
def test_the_answers_give_the_right_figures(text, choose, expected):
    assert answered(csv(text), choose=choose) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Unit,Hours,Status | A,400,Active | B,900,Active", (1300, 0)),
        ("Unit,Hours,Status | A,400,OK | A,900,OK", (900, 0)),
        ("Unit,Time to failure,Unit status | A,400,Failed | B,900,Running", (1300, 1)),
        ("Unit,Start,End,Duty cycle | A,2025-01-01,2025-01-31,100%", (720, 0)),
        ("Unit,Start,End,Phase | A,2025-01-01,2025-01-03,Burn-in", (48, 0)),
        ("Part,QPA,Hours,Failures | P,1,100,3", (100, 3)),
        (
            "Unit,Month,Previous reading,Current reading,Failures | A,2025-01,1000,1300,1 | "
            "A,2025-02,1300,1700,0",
            (700, 1),
        ),
    ],
)
def test_nothing_is_asked_where_the_file_is_plain(text, expected):
    assert totals(csv(text))[1:] == expected


def test_an_assets_status_undoes_none_of_its_dated_failures():
    text = csv("Unit,Failure date,Asset status | A,2025-01-05,Active | B,2025-01-09,Broken")
    assert answered(text, **JANUARY) == (1440, 2)


def test_routine_work_is_not_taken_for_failures():
    text = csv("Unit,Date,Description | A,2025-01-05,Oil change | A,2025-01-09,Pump seized")
    events = {"Oil change": Event.IGNORE, "Pump seized": Event.FAILURE}
    assert answered(text, events=events, **JANUARY) == (720, 1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("datetime,machineID,comp | 2025-01-05,1,comp4 | 2025-01-20,1,comp3", "date of a failure"),
        (
            "Unit,Start,End,Task | A,2025-01-05,2025-01-06,Oil change | "
            "A,2025-01-25,2025-01-26,500 h service",
            "maintenance",
        ),
        ("Unit,Start,End,Work done | A,2025-01-05,2025-01-06,Replaced bearing", "maintenance"),
        ("Unit,Date,Previous reading,Current reading | A,2025-01-31,10,30", "choosing only one"),
        ("Design A (h),Design B (h) | 100,400 | 200,500", "one column"),
        ("Hours,Cracked,Not cracked | 400,0,39 | 1000,4,49", "a row for each group"),
        ("Unit,Month,Previous reading,Current reading | A,2025-01,1300,1000", "meter is lower"),
    ],
)
def test_the_message_says_what_is_wrong(text, words):
    assert words in str(refusal(csv(text), **JANUARY))
