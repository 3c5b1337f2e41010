import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plans.catalogue import catalogue_plan
from plans.oc import true_risks
from plans.optimal import Objective, optimal_plan, shortest_max_time
from plans.sequential import Request, design_sequential, sequential_notices
from plans.text import InputError
from tests.plans.printed import poisson_cdf

# The Lagrangian lower bound on the expected time at m0, over that of plans 4:1 to 4:10.
BOUNDS = (0.972, 0.937, 0.929, 0.942, 0.954, 0.953, 0.992, 0.979, 0.959, 0.943)


@pytest.mark.parametrize(("number", "bound"), list(enumerate(BOUNDS, 1)))
def test_it_beats_each_printed_plan_to_within_one_per_cent_of_the_bound(number, bound):
    printed = catalogue_plan(f"4:{number}", 1000)
    limit = true_risks(printed)
    plan = optimal_plan(1000, printed.d, limit.alpha, limit.beta, max_time=printed.max_time)
    risks = true_risks(plan)
    assert risks.alpha <= limit.alpha
    assert risks.beta <= limit.beta
    assert plan.max_time <= printed.max_time
    assert bound - 0.001 < risks.expected_time / limit.expected_time < bound * 1.01


@settings(max_examples=25)
@given(
    st.sampled_from([1e-6, 0.37, 8760, 3e14]),
    st.floats(2, 12),
    st.floats(0.01, 0.49),
    st.floats(0.01, 0.49),
    st.floats(1, 4),
)
def test_the_risks_and_the_longest_time_are_always_kept(m0, d, alpha, beta, stretch):
    longest = stretch * shortest_max_time(m0, d, alpha, beta)
    plan = optimal_plan(m0, d, alpha, beta, max_time=longest)
    assert true_risks(plan).alpha <= alpha
    assert true_risks(plan).beta <= beta
    assert plan.max_time <= longest


def test_the_shortest_time_is_where_the_most_powerful_test_just_meets_beta():
    rho0 = shortest_max_time(1, 2, 0.1, 0.1)
    good, bad = ([poisson_cdf(c, mean) for c in (13, 14)] for mean in (rho0, 2 * rho0))
    coin = (0.9 - good[0]) / (good[1] - good[0])
    assert 0 < coin < 1
    assert bad[0] + coin * (bad[1] - bad[0]) == pytest.approx(0.1)


def test_too_short_a_time_is_refused_with_one_that_works():
    with pytest.raises(InputError, match="at least 9,612 h") as refusal:
        optimal_plan(1000, 2, 0.1, 0.1, max_time=9600)
    named = re.search(r"at least ([\d,]+)", str(refusal.value))[1].replace(",", "")
    assert optimal_plan(1000, 2, 0.1, 0.1, max_time=float(named)).max_time == 9612


def test_loose_risks_need_only_a_wait_without_failure():
    plan = optimal_plan(1000, 10, 0.3, 0.3)
    assert (plan.c, plan.max_time) == (0, pytest.approx(-100 * math.log(0.3), abs=0.1))


def test_the_mean_objective_buys_time_at_m1_with_time_at_m0():
    usual = true_risks(optimal_plan(1000, 2, 0.1, 0.1, max_time=12_000))
    mean = true_risks(optimal_plan(1000, 2, 0.1, 0.1, max_time=12_000, objective=Objective.MEAN))
    lost = mean.expected_time - usual.expected_time
    assert 0 < lost < usual.expected_time_at_m1 - mean.expected_time_at_m1


def test_a_chosen_longest_time_is_announced():
    request = Request(1000, 2, 0.1, 0.1)
    plan = design_sequential(request)
    (notice,) = sequential_notices(request, plan)
    assert plan.max_time == pytest.approx(1.5 * 9612, rel=0.01)
    assert f"{plan.max_time:,g} h was chosen. Any from 9,612 h" in str(notice)


def test_a_needlessly_long_limit_does_not_enlarge_the_table():
    assert optimal_plan(1000, 3, 0.1, 0.1, max_time=1e15).reject_count < 20


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1000, 1.02, 0.1, 0.1), "limit"),
        ((1000, 1 + 1e-12, 0.1, 0.1), "limit"),
        ((1000, 0.5, 0.1, 0.1), "greater than 1"),
        ((1000, 2, 0.5, 0.5), "add up"),
        ((1000, 2, 1e-9, 0.1), "at least"),
        ((math.nan, 2, 0.1, 0.1), "m0"),
    ],
)
def test_an_impossible_or_oversized_request_is_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        optimal_plan(*arguments)


def test_the_work_is_capped():
    tight = 1.0005 * shortest_max_time(1000, 2, 0.1, 0.1)
    with pytest.raises(InputError, match="too long to design"):
        optimal_plan(1000, 2, 0.1, 0.1, max_time=tight, most_rows=14)


@pytest.mark.parametrize(("max_time", "codes"), [(12_000, []), (1e6, ["max_time_unused"])])
def test_a_plan_that_ends_well_before_the_time_allowed_says_so(max_time, codes):
    request = Request(1000, 2, 0.1, 0.1, max_time)
    notices = sequential_notices(request, design_sequential(request))
    assert [notice.code for notice in notices] == codes
