import math
from random import Random
from statistics import fmean, stdev

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plans.catalogue import catalogue_names, catalogue_plan
from plans.decision import Outcome
from plans.oc import oc_curve, operating_point
from plans.text import InputError
from plans.wald import wald_approximation, wald_plan
from tests.plans.printed import simulate

RUNS = 8000


def assert_agrees(point, decisions, start=0.0):
    accepted = [decision.outcome is Outcome.ACCEPT for decision in decisions]
    times = [decision.time - start for decision in decisions]
    for exact, sample in ((point.accept_probability, accepted), (point.expected_time, times)):
        assert fmean(sample) == pytest.approx(exact, abs=3.5 * stdev(sample) / len(sample) ** 0.5)


@pytest.mark.parametrize("at", ["m0", "m1"])
@pytest.mark.parametrize("name", ["4:2", "4:4", "4:8", "5:3", "2F", "3I"])
def test_simulating_the_decision_rule_gives_the_exact_risks(name, at):
    plan, random = catalogue_plan(name, 1000), Random(1)
    mtbf = getattr(plan, at)
    assert_agrees(operating_point(plan, mtbf), [simulate(plan, mtbf, random) for _ in range(RUNS)])


@pytest.mark.parametrize("name", ["4:2", "5:6", "2F"])
def test_the_outlook_of_a_running_test_agrees_with_simulation(name):
    plan, random, earlier = catalogue_plan(name, 1000), Random(2), (600, 900, 1500, 1800)
    runs = [simulate(plan, 800, random, start=2000, earlier=earlier) for _ in range(RUNS)]
    assert_agrees(operating_point(plan, 800, time=2000, failures=4), runs, start=2000)


def test_plan_4_9_by_hand():
    # No reject times: accept with 0, 1 or 2 failures at 0.86, 1.55 or 2.25.
    two = 0.86**2 / 2 + 0.86 * (1.55 - 0.86)
    wanted = math.exp(-0.86) + 0.86 * math.exp(-1.55) + two * math.exp(-2.25)
    assert operating_point(catalogue_plan("4:9", 1), 1).accept_probability == pytest.approx(wanted)


@settings(max_examples=40)
@given(st.floats(2, 30), st.floats(0.03, 0.45), st.floats(0.03, 0.45), st.floats(0.05, 4))
def test_an_untruncated_plan_is_the_limit_of_truncated_ones(d, alpha, beta, mtbf):
    endless = wald_plan(1, d, alpha, beta)
    long = wald_plan(1, d, alpha, beta, max_time=900 * endless.lines.s)
    for state in ({}, {"time": 7 * endless.lines.s + endless.lines.h0 / 3, "failures": 7}):
        one, other = operating_point(endless, mtbf, **state), operating_point(long, mtbf, **state)
        assert one.accept_probability == pytest.approx(other.accept_probability, abs=1e-9)
        assert one.expected_time == pytest.approx(other.expected_time, rel=1e-7)


@pytest.mark.parametrize("name", ["1A", "2F", "3G"])
def test_an_acceptance_has_no_overshoot(name):
    # Each accepted path has the likelihood ratio β/(1 − α) exactly.
    plan = catalogue_plan(name, 1000)
    bad, good = (operating_point(plan, m).accept_probability for m in (plan.m1, plan.m0))
    assert bad / good == pytest.approx(plan.beta / (1 - plan.alpha), rel=1e-9)


def test_walds_approximation_follows_his_parametric_formulas():
    plan, a, b, g = catalogue_plan("2F", 1000), 0.9 / 0.05, 0.1 / 0.95, 1 / 500 - 1 / 1000
    for h in (-3, -1, 0.4, 1, 2.5):
        point = wald_approximation(plan, (2**h - 1) / (h * g))
        assert point.accept_probability == pytest.approx((a**h - 1) / (a**h - b**h))


def test_a_truncated_wald_plan_accepts_at_the_end_if_m0_is_likelier():
    plan = wald_plan(1000, 2, 0.1, 0.1, max_time=10_300)  # 10.3/ln 2 = 14.9
    assert (plan.max_time, plan.reject_count) == (10_300, 15)
    assert plan.reject_time(4) == pytest.approx(1000 * (4 * math.log(2) - math.log(9)))


@pytest.mark.parametrize("change", [{"max_time": 1e9}, {"d": 1.001}])
def test_a_wald_plan_past_the_size_limit_is_refused(change):
    with pytest.raises(InputError, match="limit"):
        wald_plan(**{"m0": 1000, "d": 2, "alpha": 0.1, "beta": 0.1, **change})


@pytest.mark.parametrize("name", catalogue_names()[::4])
def test_the_curve_rises_through_m1_and_m0(name):
    plan = catalogue_plan(name, 1000)
    chances = [point.accept_probability for point in oc_curve(plan)]
    assert chances == sorted(chances)
    assert chances[0] < 0.3 < 0.7 < chances[-1]
    assert {plan.m0, plan.m1} <= {point.mtbf for point in oc_curve(plan)}


@pytest.mark.parametrize("name", ["4:2", "5:3", "2F"])
def test_extreme_mtbfs_give_the_obvious_answers(name):
    plan = catalogue_plan(name, 1000)
    for mtbf in (1e11, math.inf):
        point = operating_point(plan, mtbf)
        wanted = pytest.approx((1, plan.accept_time(0)), rel=1e-6)
        assert (point.accept_probability, point.expected_time) == wanted
    point = operating_point(plan, 1e-6)
    assert point.accept_probability == 0
    assert point.expected_failures == pytest.approx({"4:2": 3, "5:3": 6, "2F": 5}[name])


def test_a_long_table_gets_a_curve_of_fewer_points_over_the_same_range():
    short, long = (oc_curve(wald_plan(1, 2, 0.1, 0.1, max_time=time)) for time in (10, 1000))
    assert len(long) < len(short) / 3
    assert (long[0].mtbf, long[-1].mtbf) == (short[0].mtbf, short[-1].mtbf)
