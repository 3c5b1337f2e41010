import math
from dataclasses import replace

import pytest

from analysis.rules import rules_of
from analysis.trials import Trial, judge_detection, judge_duration, judge_localisation
from plans.simulation.detection import design_detection
from plans.simulation.duration import Activity, DurationPlan
from plans.simulation.localisation import Shares, design_localisation

DETECTION = design_detection(0.9, 0.1, n=25)
LOCALISATION = design_localisation(Shares(0.85, 0.10, 0.65, 0.20), 0.1)
REPAIR = DurationPlan(Activity.REPAIR, m0=10, alpha=0.1)
U = 1.281552


def timed(minutes):
    return [
        Trial(number, True, 1, {} if value is None else {Activity.REPAIR: value})
        for number, value in enumerate(minutes, 1)
    ]


@pytest.mark.parametrize(
    ("undetected", "total", "outcome"),
    [(4, 25, "accept"), (4, 24, "continue"), (5, 5, "reject"), (5, 25, "reject")],
)
def test_detection_rejects_early_and_accepts_at_n(undetected, total, outcome):
    trials = [Trial(number, number > undetected) for number in range(1, total + 1)]
    assert judge_detection(DETECTION, trials).outcome == outcome


def test_later_trials_do_not_stand_in_for_a_missing_one():
    result = judge_detection(DETECTION, [Trial(number, number < 26) for number in range(2, 40)])
    assert (result.outcome, result.remaining, result.undetected) == ("continue", 1, ())


@pytest.mark.parametrize(
    ("units", "outcome"),
    [
        ([1] * 22 + [3] * 5 + [4, None], "accept"),  # 22 × 1.3669 + 5 × 0.4055 is the criterion
        ([1] * 22 + [3] * 4 + [4] * 3, "reject"),
        ([None] * 5, "continue"),
        ([None] * 6, "reject"),  # 23 × 1.3669 falls short
    ],
)
def test_localisation_is_judged_by_its_score(units, outcome):
    trials = [Trial(number, True, count) for number, count in enumerate(units, 1)]
    assert judge_localisation(LOCALISATION, trials).outcome == outcome


def test_a_known_deviation_sizes_the_test_beforehand():
    assert replace(REPAIR, sigma=30).n == math.ceil(4 * U**2 * 9) == 60
    assert replace(REPAIR, sigma=5).n == 30


def test_the_first_thirty_observations_size_the_second_stage():
    first = [0, 50] * 15  # S² = 625 × 30/29, so N = 42.5
    assert judge_duration(REPAIR, timed(first[:29])).required is None
    result = judge_duration(REPAIR, timed(first))
    assert (result.outcome, result.required, result.remaining) == ("continue", 43, 13)
    assert judge_duration(REPAIR, timed(first + [25] * 20)).observations == 43


@pytest.mark.parametrize(("mean", "outcome"), [(10.47, "accept"), (10.48, "reject")])
def test_a_mean_up_to_the_limit_complies(mean, outcome):
    result = judge_duration(REPAIR, timed([mean - 2, mean + 2] * 15))
    assert result.limit == pytest.approx(10 + U * 2 / math.sqrt(29))
    assert result.outcome == outcome


PROMISED_30 = DurationPlan(Activity.REPAIR, m0=30, alpha=0.05, sigma=15)
# The mean is 108 and S² = 1440²/30 = 69,120, so L = 30 + 1.645 × 48 = 108.95.
ONE_VERY_SLOW = [60] * 29 + [1500]


def test_one_very_slow_repair_extends_the_test_instead_of_passing_it():
    result = judge_duration(PROMISED_30, timed([None, *ONE_VERY_SLOW]))
    # N = 4 × 1.6449² × 69,120 / 30² = 831.1
    assert (result.outcome, result.extended_from, result.required) == ("continue", 30, 832)
    assert (result.remaining, result.last_trial, result.limit) == (802, 833, None)


@pytest.mark.parametrize(("later", "outcome"), [(60, "reject"), (25, "accept")])
def test_the_extended_test_decides_on_all_its_observations(later, outcome):
    result = judge_duration(PROMISED_30, timed(ONE_VERY_SLOW + [later] * 900))
    assert (result.outcome, result.observations) == (outcome, 832)
    assert result.mean == pytest.approx((30 * 108 + 802 * later) / 832)


@pytest.mark.parametrize(("slow", "outcome"), [(480, "accept"), (481, "continue")])
def test_a_mean_halfway_to_m1_is_the_longest_that_complies(slow, outcome):
    assert judge_duration(PROMISED_30, timed([30] * 29 + [slow])).outcome == outcome  # 45 at 480


def test_the_rules_of_1_0_0_had_no_guard():
    result = judge_duration(PROMISED_30, timed(ONE_VERY_SLOW), rules=rules_of("1.0.0"))
    assert (result.outcome, result.required) == ("accept", 30)


def test_a_trial_without_the_duration_is_passed_over_and_named():
    result = judge_duration(REPAIR, timed([None] + [9] * 28 + [None, 9]))
    assert (result.remaining, result.last_trial, result.untimed) == (1, 32, (1, 30))
