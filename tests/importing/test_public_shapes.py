"""Made-up tables in the shapes of well-known data sets and reports."""

import pytest

from importing import Layout
from tests.importing.support import answered, csv, refusal, totals, xlsx

NEVADA = csv("Ship month,Shipped,Feb 2025,Mar 2025 | Jan 2025,100,3,3 | Feb 2025,140,,2")


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("Unit,Life (h) | A,300 | B,450 | C,1000+ | D,1000+", (2750, 2)),
        ("Hours | 300 | 450 | >1000 | > 1000", (2750, 2)),
        ("Unit,Annual hours,Years in service,Failures | A,4000,3,3 | B,5000,2,2", (22000, 5)),
        ("Hours,Unit,Failures,Hours,Unit,Failures | 700,A,1,700,C,2", (1400, 3)),
        ("Unit,Hours,Unit,Failures | A,700,A,1 | B,650,B,2", (1350, 3)),
        ("Unit,Hours in service,Failures | A,4000,3 | B,5000,2", (9000, 5)),
        ("Unit,Operating hours (E6),Failures | A,2.5,3 | B,1,2", (3_500_000, 5)),
        ("Unit,Hours,Failures,,Unit,Hours,Failures | A,700,1,,C,420,2 | B,650,0,,,,", (1770, 3)),
        (
            "Serial,Start,End,Serial,Failure date | A,2025-01-01,2025-01-31,B,2025-01-09"
            " | B,2025-01-01,2025-01-11,,",
            (720 + 240, 1),
        ),
        (
            "Unit,Month,Hours this month,Lifetime hours,Failures this month,Lifetime failures"
            " | A,2025-01,700,5700,1,11 | A,2025-02,600,6300,1,12",
            (1300, 2),
        ),
    ],
)
def test_a_shape_that_speaks_for_itself(text, figures):
    assert totals(csv(text))[1:] == figures


def test_a_table_beside_another_keeps_its_own_failures():
    rows = [["Unit", "Hours", "Failures"] * 2, ["A", 700, 1, "C", 420, 2]]
    assert totals(xlsx({"Fleet": rows})) == (2, 1120, 3)


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("Hours | 300 | 450 | 1000+", [(1750, 2), (1000, 2)]),
        (
            "Unit,Hours,Drift % | A,250,0.4 | A,500,0.9 | A,1000,2.1 | B,250,0.7 | B,500,1.2"
            " | B,1000,1.9",
            [(2000, 2), (2000, 0), (2000, 6)],
        ),
        ("Unit,Annual hours,Failures | A,4000,3 | B,5000,2", [(9000, 5)]),
        (
            "Unit,Calendar hours,Duty cycle %,Failures | A,1000,50,1 | B,900,40,1",
            [(860, 2), (1900, 2)],
        ),
        (
            "Bus,Hours,Major failures,Other failures,Total mechanical failures | A,900,1,2,3",
            [(900, 3), (900, 1), (900, 2)],
        ),
    ],
)
def test_a_shape_that_is_asked_about(text, figures):
    assert [answered(csv(text), choose=[index]) for index in range(len(figures))] == figures


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Product ID,Tool wear [min],Machine failure | M1,3,0 | M2,5,1", "fit no layout"),
        ("Asset,Failures,Hours lost | A,3,10 | B,2,14", "fit no layout"),
        ("Lot,Hours,Fails/SS | L1,1000,0/77 | L2,1000,1/77", "two columns"),
        ("Failure times,Suspension times | 100,600 | 200,700", "one column"),
        (NEVADA, "month of shipment"),
    ],
)
def test_a_shape_that_is_refused_offers_no_figures(text, words):
    error = refusal(csv(text))
    assert words in str(error)
    assert not any(question.answers for question in error.findings.questions)


def test_a_nevada_chart_can_be_left_out():
    hours = csv("Unit,Hours,Failures | A,700,1")
    assert totals(hours, NEVADA, layouts={"log2.csv": Layout.IGNORE})[1:] == (700, 1)
