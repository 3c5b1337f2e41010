from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plans.catalogue import catalogue_plan
from plans.decision import Decision, Needed, Outcome, decide, still_needed
from plans.terminated import Request, design_terminated

ACCEPT, REJECT, CONTINUE = Outcome.ACCEPT, Outcome.REJECT, Outcome.CONTINUE
# Accepts at 220, 289, 359, 428…; failure 3 rejects by 35, failure 4 by 104; 16 always reject.
PLAN = catalogue_plan("4:2", 100)
FIXED = catalogue_plan("5:4", 100)  # 110 h, rejects at 3


@pytest.mark.parametrize(
    ("plan", "times", "total", "wanted"),
    [
        pytest.param(PLAN, [], 0, (CONTINUE, 0, 0), id="nothing yet"),
        pytest.param(PLAN, [], 219.9999, (CONTINUE, 219.9999, 0), id="just short"),
        pytest.param(PLAN, [], 220 - 1e-8, (ACCEPT, 220, 0), id="short by rounding only"),
        pytest.param(PLAN, [221] * 20, 300, (ACCEPT, 220, 0), id="later failures change nothing"),
        pytest.param(PLAN, [220], 220, (CONTINUE, 220, 1), id="a failure precedes acceptance"),
        pytest.param(PLAN, [220 + 1e-8], 288, (CONTINUE, 288, 1), id="also within rounding"),
        pytest.param(PLAN, [1, 2, 35], 999, (REJECT, 35, 3), id="on the reject line"),
        pytest.param(PLAN, [1, 2, 35.0001], 40, (CONTINUE, 40, 3), id="just past it"),
        pytest.param(PLAN, [30] * 5 + [31], 40, (REJECT, 30, 5), id="ties count together"),
        pytest.param(PLAN, [0, 0, 0], 0, (REJECT, 0, 3), id="failures at the start"),
        pytest.param(FIXED, [10, 20, 30, 40], 200, (REJECT, 30, 3), id="by count, at once"),
        pytest.param(FIXED, [10, 110], 110, (ACCEPT, 110, 2), id="an allowed failure at the end"),
        pytest.param(FIXED, [10, 110, 110], 110, (REJECT, 110, 3), id="one too many at the end"),
    ],
)
def test_the_first_crossing_decides(plan, times, total, wanted):
    assert decide(plan, times, total) == Decision(*wanted)


def test_liebermans_tubes_are_accepted_with_eleven_failures():
    lives = [624, 223, 1096, 38, 947, 784, 1249, 840, 982, 1471, 638]
    decision = decide(catalogue_plan("2F", 1000), accumulate(lives), 10_000)
    assert decision == Decision(ACCEPT, pytest.approx(9875.91, abs=0.005), 11)


def test_an_untruncated_plan_follows_thousands_of_failures():
    plan = catalogue_plan("2I", 1000)
    times = [plan.lines.s * k for k in range(1, 20_001)]
    assert decide(plan, times, times[-1]) == Decision(CONTINUE, times[-1], 20_000)
    assert decide(plan, times, 2 * times[-1]).time == pytest.approx(times[-1] + 2197.2246)


def test_a_reject_line_through_the_origin_rejects_there():
    assert decide(catalogue_plan("3I", 1000), [0, 0], 5) == Decision(REJECT, 0, 2)  # 3² = 0.9/0.1


def test_a_plan_that_ends_per_item_accepts_at_the_real_time():
    request = Request(m0=1000, items=100, time_per_item=27, alpha=0.1, ends_per_item=True)
    plan = design_terminated(request).plan
    assert decide(plan, [500], 2680) == Decision(CONTINUE, 2680, 1)
    assert decide(plan, [500, 2690], 2695, ended_at=2680) == Decision(ACCEPT, 2680, 1)


def test_what_is_still_needed():
    assert still_needed(PLAN, 100, 1) == Needed(189, 3, 104)
    assert still_needed(FIXED, 100, 1) == Needed(10, 2, None)


def hour_by_hour(plan, times, total):
    failures = 0
    for hour in range(total + 1):
        for _ in range(times.count(hour)):
            failures += 1
            if failures >= plan.reject_count or hour <= (plan.reject[failures] or -1):
                return Decision(REJECT, hour, sum(time <= hour for time in times))
        if hour >= plan.accept[failures]:
            return Decision(ACCEPT, hour, failures)
    return Decision(CONTINUE, total, failures)


@settings(max_examples=200)
@given(st.sampled_from(["4:3", "4:4", "4:9", "5:4"]), st.lists(st.integers(0, 60), max_size=12))
def test_it_agrees_with_watching_the_clock(name, gaps):
    plan, (*times, total) = catalogue_plan(name, 100), accumulate([*gaps, 40])
    assert decide(plan, times, total) == hour_by_hour(plan, times, total)
