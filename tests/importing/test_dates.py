import datetime as dt
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from importing.findings import Setting
from importing.values.dates import parse_instant
from plans.text import InputError
from tests.importing.support import read, refusal, totals, utc, warnings

HEADER = "item,start,end\n"


def hours(start, end, **options):
    return totals(f'{HEADER}A,"{start}","{end}"\n', **options).time


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("2024-01-31 24:00", "2024-02-01 00:00"),
        ("2024-1-5 7:05", "2024-01-05 07:05"),
        ("2024/01/31 10:00:00.250", "2024-01-31 10:00:00.25"),
        ("2024-01-31T10:00:00,5+0530", "2024-01-31 04:30:00.5"),
        ("2024-01-31 10:00:00-03", "2024-01-31 13:00"),
        ("2024-01-31 10:00 CET", "2024-01-31 09:00"),
        ("2024-01-31 10:00 UTC+2", "2024-01-31 08:00"),
        ("1/31/2024 12:05 AM", "2024-01-31 00:05"),
        ("1/31/2024 12:05 p.m.", "2024-01-31 12:05"),
        ("31/1/99 3pm", "1999-01-31 15:00"),
        ("31.01.24 10.30 Uhr", "2024-01-31 10:30"),
        ("3. März 2024, 08:00", "2024-03-03 08:00"),
        ("1er févr. 2024", "2024-02-01"),
        ("mardi 5 mars 2024 8h", "2024-03-05 08:00"),
        ("Mar 5, 2024", "2024-03-05"),
        ("March 5th 2024 at 6:00 PM", "2024-03-05 18:00"),
        ("Tue, 05 Mar 2024 10:00:00 +0100", "2024-03-05 09:00"),
        ("Tue Mar  5 10:00:00 2024", "2024-03-05 10:00"),
        ("05MAR2024:10:00:00", "2024-03-05 10:00"),
        ("20240305T101500Z", "2024-03-05 10:15"),
        ("20240305", "2024-03-05"),
        ("２０２４年3月5日 10:00", "2024-03-05 10:00"),
        ("45356.25", "2024-03-05 06:00"),
        ("1709632800", "2024-03-05 10:00"),
    ],
)
def test_a_date_is_read_however_it_is_written(written, meant):
    assert parse_instant(written, "UTC") == utc(meant)


@pytest.mark.parametrize(
    "written",
    [
        "2024-02-30",
        "2024-13-01",
        "2024-01-01 24:01",
        "2024-01-01 10:60",
        "0224-01-01",
        "soon",
        "12",
    ],
)
def test_an_impossible_date_is_named_with_its_place(written):
    (fault,) = refusal(f"{HEADER}A,2024-01-01,2024-01-02\nB,2024-01-01,{written}\n").findings.faults
    assert (fault.place.row, fault.place.column, fault.value) == (3, "end", written)


@given(
    st.lists(
        st.datetimes(dt.datetime(1975, 1, 1), dt.datetime(2060, 1, 1)),  # noqa: DTZ001
        min_size=1,
        max_size=5,
    ),
    st.sampled_from(["%Y-%m-%dT%H:%M:%S", "%d/%m/%y %I:%M:%S %p", "%d %B %Y %H:%M:%S"]),
    st.sampled_from(["Europe/Paris", "America/Sao_Paulo", "Australia/Lord_Howe"]),
)
def test_instants_agree_with_the_standard_library(moments, form, zone):
    rows = "".join(f"I{n},{moment:{form}}\n" for n, moment in enumerate(moments))
    log = read("item,at\n" + rows, time_zone=zone, date_order="dmy", as_of=0).log
    expected = [
        m.replace(tzinfo=ZoneInfo(zone), microsecond=0, fold=0).timestamp() for m in moments
    ]
    assert list(log.failures.at) == expected


def test_an_ambiguous_order_is_asked_about():
    (question,) = refusal(HEADER + "A,01/02/2024,03/04/2024\n").findings.questions
    assert question.setting == Setting.DATE_ORDER
    assert hours("01/02/2024", "03/04/2024", date_order="dmy") == 62 * 24
    assert hours("01/02/2024", "03/04/2024", date_order="mdy") == 62 * 24
    assert hours("01/02/2024", "01/03/2024", date_order="mdy") == 24


def test_dates_with_points_are_day_first_only_in_a_continental_table():
    row = "A,01.02.2024,01.03.2024\n"
    assert refusal(HEADER + row).findings.questions[0].setting == Setting.DATE_ORDER
    assert totals("Seriennummer,Beginn,Ende\n" + row).time == 29 * 24
    assert totals((HEADER + row).replace(",", ";")).time == 29 * 24


def test_one_date_settles_the_order_of_its_table():
    assert hours("01/02/2024", "13/02/2024") == 12 * 24
    assert hours("02/01/2024", "02/13/2024") == 12 * 24


def test_nothing_is_asked_when_the_order_makes_no_difference():
    assert hours("01/01/2024", "02/02/2024") == 32 * 24


def test_another_file_does_not_settle_the_order():
    error = refusal(HEADER + "A,13/01/2024,13/03/2024\n", "item,at\nA,01/02/2024\n")
    assert [question.place.table for question in error.findings.questions] == ["log2.csv"]


def test_two_orders_in_one_column_are_refused():
    rows = "A,13/01/2024,20/01/2024\nB,01/13/2024,20/01/2024\n"
    assert [fault.value for fault in refusal(HEADER + rows).findings.faults] == ["01/13/2024"]


def test_a_stated_order_that_the_dates_contradict_is_refused():
    assert "day first" in str(refusal(HEADER + "A,01/13/2024,01/14/2024\n", date_order="dmy"))


def test_a_short_year_between_dashes_may_come_first():
    assert refusal(HEADER + "A,24-01-15,24-01-17\n").findings.questions
    assert hours("24-01-15", "24-01-17", date_order="ymd") == 48


def test_clock_changes_give_days_of_23_and_25_hours():
    assert hours("2024-03-31", "2024-04-01", time_zone="Europe/Paris") == 23
    assert hours("2024-10-27", "2024-10-28", time_zone="europe/paris") == 25


def test_repeated_and_skipped_times_are_counted_in_one_warning_each():
    rows = "A,2024-03-31 02:30,2024-10-27 02:30\nB,2024-10-27 02:00,2024-10-27 03:00\n"
    found = warnings(HEADER + rows, time_zone="Europe/Paris")
    assert found == {"skipped_times": 1, "repeated_times": 2}
    assert hours("2024-10-27 02:30", "2024-10-27 03:00", time_zone="Europe/Paris") == 1.5


def test_a_written_offset_outranks_the_zone():
    assert hours("2024-01-01T00:00+02:00", "2024-01-01 00:00", time_zone="America/New_York") == 7


def test_a_header_or_a_column_may_name_the_zone():
    row = "A,2024-01-01 00:00,2024-01-01 10:00"
    assert totals(f"item,start (UTC),end\n{row}\n", time_zone="Europe/Paris").time == 9
    log = read(f"item,start,end,time zone\n{row},Asia/Tokyo\n").log
    assert log.periods.start[0] == utc("2023-12-31 15:00")


def test_utc_is_assumed_aloud_only_where_it_matters():
    assert "utc_assumed" in warnings(HEADER + "A,2024-01-01 00:00,2024-01-02 00:00", time_zone="")
    assert not warnings(HEADER + "A,2024-01-01T00:00Z,2024-01-02T00:00Z", time_zone="")


def test_an_unknown_zone_is_refused():
    with pytest.raises(InputError, match="Mars/Olympus"):
        read(HEADER, time_zone="Mars/Olympus")


def test_shifts_share_their_date_and_may_cross_midnight():
    rows = "Unit,Date,From,To\nA,2024-01-15,08:00,16:30\nA,2024-01-15,22:00,06:00\n"
    assert totals(rows).time == 16.5
    assert warnings(rows) == {"overnight": 1}


@pytest.mark.parametrize(
    "header",
    [
        "item,start,time,end,time",
        "item,Start,,End,\n,Date,Time,Date,Time",
        ",Start,,End,\nitem,Date,Time,Date,Time",
        "Appareil,Date début,Heure début,Date fin,Heure fin",
        "Gerät,Startdatum,Startzeit,Enddatum,Endzeit",
    ],
)
def test_each_time_column_finds_its_date(header):
    assert totals(header + "\nA,2024-01-15,08:00,2024-01-16,10:30\n").time == 26.5


def test_numbers_that_could_be_dates_or_hours_are_asked_about():
    rows = HEADER + "A,45292,45293.5\n"
    assert refusal(rows, time_zone="").findings.questions[0].setting == Setting.NUMBER_DATES
    assert totals(rows, number_dates=True).time == 36
    assert totals(rows, number_dates=False).time == 1.5
    assert totals("item,start date,end date\nA,45292,45293.5\n").time == 36
