"""Validity, estimates, diagnosis and outlook, as `evaluate` gives them."""

import json
import math
import pickle

import numpy as np
import pytest
from scipy import stats

from analysis import evaluate
from analysis.diagnosis import laplace, pareto, power_law
from analysis.sentences import estimate_sentence, validity_advice
from analysis.validity import ValidityTest, check_constant_rate
from plans.catalogue import catalogue_plan
from tests.analysis.logs import HOUR, codes, failure, make_log, one_item, period, reading

TUBES = np.cumsum([624, 223, 1096, 38, 947, 784, 1249, 840, 982, 1471, 638]).tolist()
LONG_PLAN = catalogue_plan("5:3", 10_000)


def test_liebermans_tubes():
    evaluation = evaluate(one_item(TUBES, 10_000), catalogue_plan("2F", 1000))
    test = evaluation.validity.governing
    assert evaluation.decision.time == pytest.approx(9875.91, abs=0.01)
    assert (test.chi2, test.lower, test.upper) == pytest.approx((25.050, 12.338, 33.924), abs=1e-3)
    assert (test.df, test.outcome) == (22, "constant")


def test_the_failure_that_ends_a_test_is_not_free_to_vary():
    test = check_constant_rate(np.array([10.0, 20, 40]), 40).governing
    assert (test.chi2, test.df) == (pytest.approx(2 * math.log(8)), 4)


@pytest.mark.parametrize(
    ("times", "outcome", "advice"),
    [
        ([90, 95, 97, 99], "increasing", "preventive replacement"),
        ([1, 2, 3, 4], "decreasing", "burn-in"),
    ],
)
def test_a_trend_is_named_with_its_advice(times, outcome, advice):
    validity = check_constant_rate(np.array(times, float), 100)
    assert validity.outcome == outcome
    assert advice in validity_advice(validity)


def test_two_failures_need_no_test():
    assert check_constant_rate(np.array([98.0, 99]), 100).outcome == "not_required"


def test_a_failure_at_zero_is_named():
    evaluation = evaluate(one_item([0, 5, 9], 10), LONG_PLAN)
    assert evaluation.validity.outcome == "not_computable"
    assert "item A at 1970-01-01 00:00" in str(evaluation.warnings[0])


def test_the_intervals_test_finds_a_bunch_in_the_middle_and_governs_if_named():
    times = np.linspace(21, 59, 30)
    validity = check_constant_rate(times, 120, ValidityTest.INTERVALS)
    assert validity.intervals.observed == (0, 15, 15, 0, 0, 0)
    assert (validity.governing.chi2, validity.governing.df) == (60, 5)
    assert (validity.outcome, validity.preferred.outcome) == ("not_constant", "constant")
    assert check_constant_rate(times[1:], 120, ValidityTest.INTERVALS).governing.test == "preferred"


def test_both_tests_reject_about_one_constant_rate_in_ten():
    generator = np.random.default_rng(6)
    results = [check_constant_rate(np.sort(generator.random(60)), 1) for _ in range(2000)]
    for name in ("preferred", "intervals"):
        rejected = np.mean([getattr(result, name).outcome != "constant" for result in results])
        assert rejected == pytest.approx(0.1, abs=0.025)


@pytest.mark.parametrize(
    ("failures", "lower"), [([], 2171.5), ([1, 2, 3, 4], 625.5), ([1, 2, 3, 5000], 748.4)]
)
def test_chi_square_limits_while_the_test_continues(failures, lower):
    estimate = evaluate(one_item(failures, 5000), LONG_PLAN).estimate
    assert (estimate.lower, estimate.method) == (pytest.approx(lower, abs=0.05), "chi_square")
    assert estimate.rate_upper == pytest.approx(1 / lower, rel=1e-3)


def test_exact_limits_after_a_sequential_plan_name_their_method():
    estimate = evaluate(one_item([1000, 2500], 9000), catalogue_plan("4:6", 2000)).estimate
    assert (estimate.lower, estimate.upper) == pytest.approx((918.06, 7397.52), abs=0.01)
    assert "Bryant and Schmee" in estimate_sentence(estimate, "h")


def test_laplace_and_power_law_by_hand():
    times = np.array([50.0, 75, 100])
    assert laplace(times, 200).statistic == pytest.approx((75 / 200 - 0.5) * 6)
    assert power_law(times, 200, 0.8).shape == pytest.approx(3 / math.log(4 * 8 / 3 * 2))


def test_power_law_limits_cover_the_true_shape():
    generator = np.random.default_rng(7)
    fits = [power_law(np.sort(generator.random(8)) ** 0.5, 1, 0.8) for _ in range(2000)]
    assert np.mean([fit.lower < 2 < fit.upper for fit in fits]) == pytest.approx(0.8, abs=0.025)


def test_pareto_ranks_and_sums_up_the_rest():
    result = pareto(["fan"] * 6 + [f"type {n:02}" for n in range(14)])
    assert [(bar.label, bar.count) for bar in result.bars[:2]] == [("fan", 6), ("type 00", 1)]
    assert (result.bars[-1].cumulative_share, result.other_failures) == (0.85, 3)


def test_outlook_of_a_fixed_plan_is_poisson_at_the_running_pace():
    plan = catalogue_plan("5:3", 1000)
    log = make_log([period("A", 0, None, quantity=10)], [failure("A", 50)], as_of=100)
    evaluation = evaluate(log, plan)
    to_go = plan.max_time - 1000
    chances = [scenario.accept_probability for scenario in evaluation.outlook.scenarios]
    expected = [stats.poisson.cdf(plan.c - 1, to_go / m) for m in (1000, plan.m1, 1000)]
    assert chances == pytest.approx(expected)
    assert evaluation.outlook.pace_per_day == pytest.approx(240)
    assert evaluation.outlook.latest_at == pytest.approx((100 + to_go / 10) * HOUR)
    assert evaluation.accepts_at == pytest.approx(evaluation.outlook.latest_at)


def test_lost_units_do_not_add_to_the_pace():
    periods, failures = [period("A", 0, None, quantity=10)], [failure("A", 50), failure("A", 100)]
    log = make_log(periods, failures, as_of=100, repairable=False)
    assert evaluate(log, LONG_PLAN).outlook.pace_per_day == pytest.approx(8 * 24)


def test_a_metered_fleet_keeps_the_pace_of_its_last_thirty_days():
    readings = [reading("A", 0, 0), reading("A", 2400, 100), reading("A", 3120, 400)]
    evaluation = evaluate(make_log(readings=readings), LONG_PLAN)
    assert evaluation.outlook.pace_per_day == pytest.approx(10)
    assert evaluation.accepts_at is None


def test_the_result_survives_pickling_and_is_strict_json():
    evaluation = evaluate(one_item(TUBES, 9000, time_zone="Asia/Tokyo"), catalogue_plan("2F", 1000))
    document = evaluation.to_json()
    assert pickle.loads(pickle.dumps(evaluation)) == evaluation
    assert json.loads(json.dumps(document, allow_nan=False)) == document
    assert document["breakdown"][0]["at"] == "1970-01-27T09:00:00+09:00"
    assert codes(evaluation) == []
