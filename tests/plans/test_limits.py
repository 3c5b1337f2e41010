from collections import Counter
from functools import cache
from random import Random

import pytest

from plans.catalogue import catalogue_plan
from plans.decision import Decision, Outcome
from plans.limits import LimitMethod, chi_square_limits, exact_limits, limits_at
from plans.text import InputError
from plans.wald import wald_plan
from tests.plans.printed import simulate

ACCEPT, REJECT, CONTINUE = Outcome.ACCEPT, Outcome.REJECT, Outcome.CONTINUE


def test_without_a_failure_there_is_only_a_lower_limit():
    limits = chi_square_limits(5000, 0, 0.8)
    assert (limits.mtbf, limits.upper) == (None, None)
    assert limits.lower == pytest.approx(2171.5, abs=0.05)


@pytest.mark.parametrize(("at_failure", "lower"), [(False, 625.5), (True, 748.4)])
def test_chi_square_limits_with_four_failures(at_failure, lower):
    limits = chi_square_limits(5000, 4, 0.8, ended_at_failure=at_failure)
    assert (limits.mtbf, limits.lower) == pytest.approx((1250, lower), abs=0.05)
    assert limits.upper == pytest.approx(10_000 / 3.4895, rel=1e-4)  # χ²(0.1; 8)


@pytest.mark.parametrize(
    ("decision", "wanted"),
    [
        (Decision(ACCEPT, 5580, 2), (918.06, 7397.52)),
        (Decision(ACCEPT, 2800, 0), (1216.02, None)),
        (Decision(REJECT, 1800, 3), (348.60, 1872.88)),
    ],
)
def test_exact_limits_after_plan_4_6(decision, wanted):
    limits = limits_at(catalogue_plan("4:6", 2000), decision, 0.8)
    assert (limits.lower, limits.upper) == pytest.approx(wanted, abs=0.005)
    assert limits.method is LimitMethod.EXACT


def test_a_running_test_gets_chi_square_limits():
    limits = limits_at(catalogue_plan("4:6", 5000), Decision(CONTINUE, 5580, 2), 0.8)
    assert (round(limits.lower), limits.method) == (1048, LimitMethod.CHI_SQUARE)


@pytest.mark.parametrize("decision", [Decision(ACCEPT, 3100, 4), Decision(REJECT, 2000, 6)])
def test_both_methods_agree_after_a_terminated_plan(decision):
    plan = catalogue_plan("5:3", 1000)
    exact, usual = exact_limits(plan, decision, 0.9), limits_at(plan, decision, 0.9)
    assert (exact.lower, exact.upper) == pytest.approx((usual.lower, usual.upper))


@pytest.mark.parametrize("failures", [0, 1, 11, 300])
def test_limits_after_an_untruncated_plan_match_a_long_table(failures):
    endless = catalogue_plan("2F", 1000)
    long = wald_plan(1000, 2, 0.05, 0.1, max_time=250_000)
    rejection = Decision(REJECT, endless.reject_time(failures + 5) - 100, failures + 5)
    for decision in (Decision(ACCEPT, endless.accept_time(failures), failures), rejection):
        one, other = limits_at(endless, decision, 0.8), limits_at(long, decision, 0.8)
        assert (one.lower, one.upper) == pytest.approx((other.lower, other.upper))


def test_limits_after_thousands_of_failures_straddle_the_slope():
    plan = catalogue_plan("2I", 1000)
    limits = limits_at(plan, Decision(ACCEPT, plan.accept_time(20_000), 20_000), 0.8)
    assert plan.m1 * 0.9 < limits.lower < plan.lines.s < limits.upper < plan.m0


def test_a_rejection_before_any_time_gives_no_estimate():
    limits = limits_at(catalogue_plan("4:2", 1000), Decision(REJECT, 0, 3), 0.8)
    assert (limits.mtbf, limits.lower, limits.upper) == (None, 0, None)


@pytest.mark.parametrize(("name", "mtbf"), [("4:6", 1000), ("4:6", 400), ("3I", 550)])
def test_each_exact_limit_is_wrong_at_most_as_often_as_it_claims(name, mtbf):
    plan, random, runs = catalogue_plan(name, 1000), Random(3), 4000

    @cache
    def limits(outcome, time, failures):
        return limits_at(plan, Decision(outcome, time, failures), 0.8)

    wrong = Counter()
    for _ in range(runs):
        end = simulate(plan, mtbf, random)
        # Rounding a rejection's time saves work; its limits do not depend on the count.
        rejection = (REJECT, float(f"{end.time:.2g}"), 1)
        found = limits(*(rejection if end.outcome is REJECT else (ACCEPT, end.time, end.failures)))
        wrong["lower"] += found.lower > mtbf
        wrong["upper"] += (found.upper or mtbf) < mtbf
    assert wrong["lower"] / runs < 0.115
    assert wrong["upper"] / runs == pytest.approx(0.1, abs=0.015)  # continuous, hence exact


@pytest.mark.parametrize("confidence", [0, 1, 80, float("nan"), 1 - 1e-12])
def test_an_impossible_confidence_is_refused(confidence):
    with pytest.raises(InputError, match="confidence"):
        chi_square_limits(5000, 4, confidence)
