"""Patterns among units that begin late, and types that look alike. All logs are made up."""

import pytest

from analysis.failure_types import look_alikes
from analysis.kinds.pattern import PatternLimit
from tests.analysis.test_conditions import HALF_YEAR, judged, state

TEN = "item,start,end\n" + "".join(f"{item},2025-01-01,2025-04-11\n" for item in "ABCDEFGHIJ")
TYPED = "item,at,failure type\n"
TWO_FANS = TYPED + "A,2025-01-21,fan\nB,2025-02-10,fan"  # after 20 and 40 of their 100 days


@pytest.mark.parametrize(
    ("eleventh", "expected", "threshold", "codes"),
    [
        ("", "reject", 2, []),  # 20 % of 10 is 2, and of 11 it is 2.2.
        ("K,2025-03-01,2025-03-02", "reject", 2, ["pattern_of_early_units"]),
        ("K,2025-03-01,2025-03-20", "reject", 2, ["pattern_of_early_units"]),  # 19 days
        ("K,2025-03-01,2025-03-21", "accept", 3, []),
        ("K,2025-02-01,2025-02-10", "accept", 3, ["pattern_diluted"]),  # 9 days of 100
        ("K,2025-02-01,2025-02-12", "accept", 3, []),
    ],
)
def test_a_unit_dilutes_a_pattern_only_by_running(eleventh, expected, threshold, codes):
    finding = judged(PatternLimit(share=0.2), TEN + eleventh, TWO_FANS)
    assert (state(finding), finding.result.threshold, judged.codes) == (expected, threshold, codes)


@pytest.mark.parametrize("repairable", [True, False])
@pytest.mark.parametrize(("until", "expected"), [("03-02", "reject"), ("03-21", "accept")])
def test_nor_does_a_batch_dilute_one_by_growing(repairable, until, expected):
    name = "L" if repairable else "M"
    time = f"item,start,end,quantity\nL,2025-01-01,2025-03-01,10\n{name},2025-03-01,2025-{until},15"
    fans = TWO_FANS.replace("A,", "L,").replace("B,", "L,")
    assert state(judged(PatternLimit(share=0.2), time, fans, repairable=repairable)) == expected


@pytest.mark.parametrize(
    ("rows", "expected", "codes"),
    [
        ("A,2025-01-21,fan", "accept", []),
        ("A,2025-01-21,fan\nA,2025-01-25,fan", "accept", ["pattern_in_one_unit"]),
        ("A,2025-01-21,fan\nB,2025-01-25,fan", "reject", []),
    ],
)
def test_one_failure_is_never_a_pattern(rows, expected, codes):
    finding = judged(PatternLimit(share=0.05), TEN, TYPED + rows)
    assert (state(finding), judged.codes) == (expected, codes)


@pytest.mark.parametrize(
    ("names", "expected", "codes"),
    [
        (("défaut", "DE\u0301FAUT", "dé\u200bfaut"), "reject", []),
        (("Fan.", "Fans", "fan failure"), "accept", ["similar_failure_types"]),
        (("Fan", "Fans", "fuse"), "accept", []),
    ],
)
def test_types_that_look_alike(names, expected, codes):
    rows = "\n".join(f"A,2025-02-0{day},{name}" for day, name in enumerate(names, 1))
    finding = judged(PatternLimit(3), HALF_YEAR, TYPED + rows)
    assert (state(finding), judged.codes) == (expected, codes)


def test_slips_look_alike_but_codes_and_other_parts_do_not():
    alike = [["compressor", "compresor"], ["panne du frein arrière", "frein arriere"]]
    others = ["code e1041", "code e1042", "inlet valve", "outlet valve", "failure", "?"]
    assert look_alikes([*alike[0], *alike[1], *others]) == alike
