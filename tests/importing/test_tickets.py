"""Exports of maintenance systems and controllers: which rows are failures, and for how long."""

import pytest

from importing import ColumnChoice, Event, Role
from tests.importing.support import answered, csv, refusal, totals, utc

JANUARY = {"in_service_from": utc("2025-01-01"), "as_of": utc("2025-01-31")}  # 720 h an item
CLOSED = csv("Serial,Failure date,Closed | A,2025-01-11,2025-01-12")


@pytest.mark.parametrize(
    "text",
    [
        CLOSED,
        "Serial,Failure date,Repair time (h) | A,2025-01-14,24",
        "Serial,Failure date,TTR (h) | A,2025-01-14,24",
        "Serial,Date,Problem,Hours lost | A,2025-01-14,Belt,24",
        "ASSETNUM,REPORTDATE,ACTFINISH | A,2025-01-14,2025-01-15",
        "Number,Configuration item,Opened,Closed | INC1,A,2025-01-14,2025-01-15",
        "Équipement;Date d'ouverture;Date de clôture | A;14/01/2025;15/01/2025",
        "Gerät;Gemeldet am;Erledigt am | A;14.01.2025;15.01.2025",
        "Anlage;Ausfalldatum;Reparaturzeit (h) | A;14.01.2025;24",
    ],
)
def test_what_may_be_a_day_of_downtime_is_asked_about(text):
    assert answered(csv(text), **JANUARY) == (696, 1)
    assert answered(csv(text), choose=[-1], **JANUARY) == (720, 1)


@pytest.mark.parametrize(
    ("time", "options", "hours"),
    [
        ("Serial,Start,End | A,2025-01-01,2025-01-11", {}, 240),
        ("Serial,Start,End | A,2025-01-01,2025-01-21", {"repairable": False}, 240),
        ("Serial,Start,End,Amount | A,2025-01-01,2025-01-21,300", {}, 300),
        ("Serial,Date,Hour meter | A,2025-01-01,4000 | A,2025-02-01,4350", {}, 350),
    ],
)
def test_downtime_that_could_change_nothing_is_not_asked_about(time, options, hours):
    assert totals(csv(time), CLOSED, **options) == (1, hours, 1)


def test_downtime_with_no_unit_may_be_minutes():
    text = csv("Machine,Failure date,Downtime | A,2025-01-14,45 | A,2025-01-20,75")
    assert answered(text, **JANUARY) == (718, 2)
    assert answered(text, choose=[1], **JANUARY) == (600, 2)
    assert totals(csv("Machine,Failure date,Downtime | A,2025-01-14,48"), **JANUARY).time == 672


def test_a_stop_within_one_day_lasts_as_long_as_its_downtime():
    text = csv("Unit,Failure start,Failure end,Breakdown dur. | A,2025-01-14,2025-01-14,4")
    assert totals(text, **JANUARY) == (1, 716, 1)


def test_a_tickets_number_is_no_item():
    text = csv("ID,Place,Failure date | 1,N,2025-01-14 | 2,S,2025-01-20 | 3,S,2025-01-21")
    assert answered(text, **JANUARY) == (1440, 3)
    assert answered(text, choose=[1], **JANUARY) == (720, 3)


def test_preventive_work_under_a_header_that_is_run_together():
    text = csv("ASSETNUM,WORKTYPE,REPORTDATE | A,CM,2025-01-14 | A,PM,2025-01-16")
    assert answered(text, **JANUARY) == (720, 1)


def test_the_parts_of_one_repair_are_one_failure():
    text = csv(
        "Ticket,Asset,Failure date,Part,Qty | T1,A,2025-01-20,Fan,2 | T1,A,2025-01-20,Screw,8"
        " | T2,A,2025-01-22,PSU,1"
    )
    assert answered(text, choose=[0, 0], **JANUARY) == (720, 2)
    assert answered(text, choose=[1, 1], **JANUARY) == (720, 11)


def test_one_report_may_describe_two_failures():
    text = csv("Serial,Date,Reference,Description | A,2025-01-14,R1,fan | A,2025-01-14,R1,psu")
    assert totals(text, **JANUARY).failures == 2


@pytest.mark.parametrize(
    ("mark", "sound", "failed"), [("failure", 0, 1), ("Status", "OK", "Failed")]
)
def test_a_daily_roll_call(mark, sound, failed):
    text = csv(
        f"date,serial,{mark} | 2025-01-13,A,{sound} | 2025-01-13,B,{sound} | 2025-01-14,A,{sound}"
        f" | 2025-01-14,B,{failed} | 2025-01-15,A,{sound}"
    )
    assert answered(text) == (5 * 24, 1)


def test_changes_of_state_are_not_all_failures():
    text = csv(
        "Timestamp,Tag,State | 2025-01-01,P,RUNNING | 2025-01-05,P,TRIPPED | 2025-01-06,P,RUNNING"
        " | 2025-01-08,P,STOPPED"
    )
    assert answered(text, events={"tripped": Event.FAILURE}) == (96 + 48, 1)


def test_a_period_in_the_state_of_failure_earns_nothing():
    text = csv(
        "Machine,From,To,State | P,2025-01-01,2025-01-05,Running"
        " | P,2025-01-05,2025-01-06,Breakdown | P,2025-01-06,2025-01-08,Running"
    )
    assert answered(text) == (96 + 48, 1)
    assert answered(text, choose=[1]) == (7 * 24, 1)


def test_rows_that_last_as_long_as_their_downtime_are_outages():
    text = csv("Machine,Start,End,Downtime (min) | A,2025-01-14 08:00,2025-01-14 10:00,120")
    assert answered(text, **JANUARY) == (718, 1)


def test_a_failure_that_only_a_remark_records():
    text = csv(
        "Serial,Installed,Removed,Comment | A,2025-01-01,2025-01-21,PSU failed"
        " | B,2025-01-01,2025-01-11, | C,2025-01-01,2025-01-11,"
    )
    assert "“PSU failed” sounds like a failure" in str(refusal(text))
    assert answered(text, events={"psu failed": Event.FAILURE}) == (960, 1)
    assert totals(text, columns=(ColumnChoice(Role.IGNORE, "Comment"),)) == (3, 960, 0)
    assert totals(text.replace("PSU failed", "no failure")) == (3, 960, 0)


def test_forced_outages_beside_planned_ones():
    text = csv(
        "Unit,In service,Outage start,Outage end,Outage type"
        " | U,2025-01-01,2025-01-14,2025-01-15,Forced | U,2025-01-01,2025-01-20,2025-01-22,Planned"
    )
    assert "“Forced” sounds like a failure" in str(refusal(text))
    events = {"forced": Event.FAILURE, "planned": Event.IGNORE}
    assert totals(text, events=events, as_of=utc("2025-01-31")) == (1, 720 - 72, 1)


def test_two_dates_may_be_a_start_and_a_failure():
    text = csv("Serial,Ship date,Return date | A,2025-01-01,2025-01-21 | B,2025-01-01,")
    assert answered(text, choose=[2], as_of=utc("2025-01-31"), repairable=False) == (1200, 1)


def test_a_register_is_asked_whether_its_failed_items_ran_on():
    text = csv("Serial,Installed,Failure date | A,2025-01-01,2025-01-21 | B,2025-01-01,")
    assert answered(text, choose=[0], as_of=utc("2025-01-31")) == (480 + 720, 1)
    assert answered(text, choose=[1], as_of=utc("2025-01-31")) == (720 + 720, 1)
    assert answered(text, choose=[], as_of=utc("2025-01-31"), repairable=False) == (1200, 1)
