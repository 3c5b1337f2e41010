import math
import random

import pytest

from plans.decision import Outcome
from plans.demonstration import (
    Demonstration,
    chances_of_passing,
    demonstration_notices,
    demonstration_plan,
)
from plans.document import from_document, to_document
from plans.plan import Method
from plans.text import InputError
from tests.plans.printed import poisson_cdf, simulate


def designed(mtbf=1000, confidence=0.9, **given):
    return demonstration_plan(Demonstration(mtbf, confidence, **given))


@pytest.mark.parametrize(("c", "multiple"), [(0, 2.3026), (1, 3.8897), (2, 5.3223)])
def test_the_time_at_ninety_per_cent(c, multiple):
    plan = designed(failures=c)
    assert plan.max_time / 1000 == pytest.approx(multiple, abs=5e-5)
    assert (plan.m1, plan.c, plan.alpha, plan.beta) == (1000, c, 0.1, 0.1)
    assert poisson_cdf(c, plan.max_time / plan.m0) == pytest.approx(0.9)
    assert from_document(to_document(plan)) == plan


def test_500_hours_at_eighty_per_cent_with_two_failures():
    assert designed(500, 0.8, failures=2).max_time == pytest.approx(2139.5, abs=0.05)


def test_the_suppliers_chances():
    plan = designed(failures=0)
    assert plan.m0 / 1000 == pytest.approx(21.85, abs=0.005)
    assert chances_of_passing(plan) == [
        (k * 1000, pytest.approx(0.1 ** (1 / k))) for k in (1, 2, 3)
    ]


def test_a_given_time_is_kept_with_the_most_failures_that_fit():
    plan = designed(confidence=0.8, total_time=10_000)
    assert (plan.c, plan.max_time) == (6, 10_000)
    assert poisson_cdf(6, 10) < 0.2 < poisson_cdf(7, 10)
    assert "9,075.39 h would be enough" in str(demonstration_notices(plan)[0])  # χ²(0.8; 14)/2
    assert designed(confidence=0.8, items=10, time_per_item=1000).c == 6
    assert designed(total_time=1000 * math.log(10)).c == 0


def test_the_items_or_their_time_are_worked_out():
    assert designed(failures=1, time_per_item=500).items == 8  # 3,889.7 h
    assert designed(failures=1, items=10).time_per_item == pytest.approx(388.97, abs=0.005)


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        ({"total_time": 2000}, "total_time", "that takes 2,302.59 h"),
        ({"total_time": 1e12}, "total_time", "past the limit"),
        ({"total_time": 9, "items": 2, "time_per_item": 4}, "total_time", "Leave one"),
        ({"items": 5}, "failures", "Give either"),
        ({"failures": 0, "total_time": 5000}, "failures", "not both"),
        ({"failures": -1}, "failures", "between 0 and"),
        ({"failures": 0, "items": 0}, "items", "greater than 0"),
        ({"failures": 0, "confidence": 90}, "confidence", "0.9 or as 90%"),
        ({"failures": 0, "confidence": 0.1}, "confidence", "at least 50%"),
        ({"failures": 0, "mtbf": math.nan}, "mtbf", "finite"),
    ],
)
def test_bad_values_say_what_to_change(given, field, words):
    with pytest.raises(InputError, match=words) as caught:
        designed(**given)
    assert caught.value.field == field


def test_a_shortened_file_no_longer_passes_for_a_demonstration():
    document = to_document(designed(failures=0)) | {"boundaries": None, "max_time": 2000}
    assert from_document(document).method is Method.CONTRACT


@pytest.mark.parametrize(("confidence", "c"), [(0.9, 0), (0.8, 2), (0.6, 7)])
def test_simulation_confirms_both_risks(confidence, c):
    plan, seeded, runs = designed(confidence=confidence, failures=c), random.Random(781), 5000
    for mtbf, chance in ((1000, 1 - confidence), (plan.m0, 0.9)):
        passed = sum(simulate(plan, mtbf, seeded).outcome is Outcome.ACCEPT for _ in range(runs))
        error = math.sqrt(chance * (1 - chance) / runs)
        assert passed / runs == pytest.approx(chance, abs=3.5 * error)
