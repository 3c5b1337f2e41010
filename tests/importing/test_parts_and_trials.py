from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from analysis.trials import Trial
from importing import Source
from importing.simulation.parts import parse_modes, read_parts
from importing.simulation.trials import read_trials
from plans.simulation.schedule import Component
from plans.text import InputError


def parts(text):
    return read_parts(Source("parts.csv", text.encode()))[0]


def trials(text):
    return [row.trial for row in read_trials(Source("trials.csv", text.encode()))[0]]


@pytest.mark.parametrize(
    "text",
    [
        "Part,Family,Component,Failure rate\nRack,Relay,007,4.5",
        "Switch DX\n\nPART\tFamily\tComponent\tλ (FIT)\nRack\tRelay\t007\t45e-1\nTotal\t\t\t4.5",
        "Sous-ensemble;Famille;Repère;Taux de défaillance;Quantité\nRack;Relay;007;1,5;3",
    ],
)
def test_a_parts_list_reads_the_same_in_every_form(text):
    assert parts(text) == [Component("Rack", "Relay", "007", 4.5)]


def test_a_workbook_is_read_without_its_other_sheets():
    book, file = Workbook(), BytesIO()
    book.active.append(["Prepared for the acceptance", "revision B"])
    sheet = book.create_sheet("Parts")
    sheet.append(["Part", "Family", "Component", "Rate"])
    sheet.append(["Rack", "Relay", "K1", 2.5e-9])
    book.save(file)
    assert read_parts(Source("a.xlsx", file.getvalue()))[0] == [
        Component("Rack", "Relay", "K1", 2.5e-9)
    ]


@pytest.mark.parametrize(
    ("text", "modes"),
    [
        ("open 60 %; short 40%", (("open", 60), ("short", 40))),
        ("open (62,5 %), short (37,5 %)", (("open", 62.5), ("short", 37.5))),
        ("stuck at 0: 3 | stuck at 1 = 2", (("stuck at 0", 3), ("stuck at 1", 2))),
        ("stuck at 0, stuck at 1", (("stuck at 0", 1), ("stuck at 1", 1))),
        ("n/a", ()),
    ],
)
def test_failure_modes(text, modes):
    assert parse_modes(text) == modes


def test_every_fault_of_a_parts_list_is_named_at_once():
    rows = "A,x,1,many,\nA,,2,5,\nA,x,3,,\nA,x,4,5,open 5%; short\nA,x,5,-1,\nA,x,6,1,open 0%"
    with pytest.raises(InputError) as refusal:
        parts(f"Part,Family,Component,Rate,Modes\n{rows}")
    assert [fault.place.row for fault in refusal.value.findings.faults] == [2, 3, 4, 5, 6, 7]


def test_missing_and_doubled_columns_are_refused():
    with pytest.raises(InputError, match="part, family, component, failure rate"):
        parts("Part,Component,Rate\nA,1,5")
    with pytest.raises(InputError, match="means the same as “Rate”"):
        parts("Part,Family,Component,Rate,FIT\nA,x,1,5,6")


def test_durations_are_converted_to_minutes_and_unfinished_rows_passed_over():
    header = "Trial,Detected,Units,Repair time (h),Time to detect"
    assert trials(f"{header}\n1,Yes,2,1:30,30 s\n2,,,,\n3,non,,0.1,") == [
        Trial(1, True, 2, {"repair": 90, "detection": 0.5}),
        Trial(3, False, None, {"repair": 6}),
    ]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("1,perhaps,1,5", "yes or no"),
        ("1,,1,5", "yes or no"),
        (",yes,1,5", "number in the schedule"),
        ("1,yes,1.5,5", "whole number"),
        ("1,yes,1,12:30", "hours or minutes"),
        ("1,yes,1,5 km", "cannot be converted"),
        ("1,yes,1,1e9", "must lie between"),
    ],
)
def test_a_faulty_trial_is_refused_with_its_row(row, words):
    with pytest.raises(InputError, match=f"row 3.*{words}"):
        trials(f"Trial,Detected,Units,Repair time\n9,yes,1,5\n{row}")


cells = st.sampled_from(["", "1", "0", "yes", "2,5", "-3", "1e400", "nan", "a 5%", "1:30", "=A1"])


@given(st.lists(st.lists(cells, max_size=6), max_size=4))
def test_any_rows_are_read_or_refused(rows):
    body = "\n".join(map(";".join, rows))
    for read, header in (
        (parts, "Part;Family;Component;Rate;Modes"),
        (trials, "No;Detected;Units;Repair"),
    ):
        try:
            assert len(read(f"{header}\n{body}")) <= len(rows)
        except InputError:
            continue
