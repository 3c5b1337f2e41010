import random
from statistics import fmean

import pytest

from plans.catalogue import catalogue_plan, named_plan
from plans.demonstration import Demonstration, demonstration_plan
from plans.document import from_document, to_document
from plans.oc import true_risks
from plans.plan import Stated
from plans.saving import saving_on
from plans.stated import StatedMtbf
from plans.text import InputError
from tests.plans.printed import MIL, simulate

MINIMUM = StatedMtbf(500, Stated.M1)


@pytest.mark.parametrize("name", [name for name in MIL if name != "XXI-D"])
def test_the_offer_keeps_the_true_risks_and_the_minimum(name):
    plan = named_plan(name, MINIMUM)
    optimal = saving_on(plan).optimal
    assert true_risks(optimal).alpha <= true_risks(plan).alpha
    assert true_risks(optimal).beta <= true_risks(plan).beta
    assert (optimal.stated_mtbf, optimal.m0) == (500, plan.m0)
    assert plan.c is not None or optimal.max_time <= plan.max_time
    assert from_document(to_document(optimal)) == optimal


def test_simulation_confirms_the_hours_and_days_saved():
    plan, seeded = named_plan("XVII-D", MINIMUM), random.Random(781)
    saving = saving_on(plan, items=10, daily_use=8)
    given, optimal = (
        fmean(simulate(each, 1500, seeded).time for _ in range(4000))
        for each in (plan, saving.optimal)
    )
    assert saving.time == pytest.approx(given - optimal, abs=45)
    assert saving.days == pytest.approx(saving.time / 80)


@pytest.mark.parametrize(
    "plan", [catalogue_plan("2F", 1000), demonstration_plan(Demonstration(1000, 0.9, failures=0))]
)
def test_walds_test_and_one_with_no_failure_cannot_be_bettered(plan):
    saving = saving_on(plan)
    assert (saving.optimal, saving.time) == (None, 0)
    assert "would save no time" in saving.sentence


def test_distance_has_no_days_without_a_daily_use():
    assert saving_on(catalogue_plan("5:3", 1000, "km")).days is None


def test_a_plan_too_large_or_absurd_is_refused():
    with pytest.raises(InputError, match="too large"):
        saving_on(catalogue_plan("5:1", 1000), most_rows=10)
    absurd = {"m0": 1, "d": 2, "alpha": 0.1, "beta": 0.1, "max_time": 900, "c": 3}
    with pytest.raises(InputError, match="Check the plan's table"):
        saving_on(from_document(absurd))
