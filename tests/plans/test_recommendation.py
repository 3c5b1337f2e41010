import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plans.comparison import Need, compare
from plans.shortfall import smallest_changes

RADIOS = Need(m0=50_000, alpha=0.1, beta=0.1, d=2, items=40, days=365)


def least_beta(need):
    """Neyman and Pearson's bound, from the Poisson terms: no plan that ends in time does better."""
    expected = need.available_time / need.m0
    to_accept, beta, count = 1 - need.alpha, 0.0, 0
    while to_accept > 0:
        good, bad = (
            math.exp(count * math.log(mean) - mean - math.lgamma(count + 1))
            for mean in (expected, expected * need.d)
        )
        # A test with no failure is always accepted.
        beta += bad * (min(1, to_accept / good) if count else 1)
        to_accept, count = to_accept - good, count + 1
    return beta


def is_possible(need):
    return least_beta(need) <= need.beta


def one_step_less(change):
    return replace(change, value=change.value - (0.01 if change.field == "d" else 1))


def test_forty_radios_for_a_year_get_the_least_risks_that_the_year_allows():
    found = compare(RADIOS).recommendation
    assert not is_possible(replace(RADIOS, alpha=0.13, beta=0.13))
    assert (found.basis, found.candidate.longest.days) == ("higher_risks", 365)
    assert 0.13 < found.candidate.true_alpha <= 0.14
    assert 0.13 < found.candidate.true_beta <= 0.14
    assert found.reason.startswith("No plan can keep the risks")


def test_each_change_is_put_in_words():
    # 9.612 × 50,000 h is 54.9 item-years, or 500.6 days of 960 h; 50,000 / 2.2 is 22,727.
    assert [sentence for _change, sentence in compare(RADIOS).recommendation.advice] == [
        "Test 55 items instead of 40.",
        "Allow 501 days instead of 365.",
        "Guard only against an MTBF as low as 22,727 h instead of 25,000 h. "
        "That raises the ratio D from 2 to 2.2.",
    ]


def test_a_test_that_would_prove_nothing_is_shown_but_not_recommended():
    comparison = compare(replace(RADIOS, items=1))
    assert comparison.candidates[-1].true_beta == pytest.approx(math.exp(-8760 / 25_000))
    found = comparison.recommendation
    assert (found.basis, found.candidate.keeps_risks) == ("more_time", True)


@pytest.mark.parametrize("days", [None, 36_500])
def test_with_no_limit_of_time_the_optimal_plan_needs_no_change(days):
    found = compare(replace(RADIOS, days=days)).recommendation
    assert (found.meets_need, found.candidate.plan.name, found.changes) == (True, "Optimal", ())


def test_distance_is_counted_by_the_daily_use():
    # 480,600 km is 16.02 lorries of 30,000 km, or 160.2 days of 3,000 km.
    lorries = replace(RADIOS, unit="km", items=10, days=100, daily_use=300)
    assert [change.value for change in smallest_changes(lorries)[:2]] == [17, 161]


def test_the_changes_work_where_an_optimal_plan_is_too_large_to_design():
    for change in smallest_changes(RADIOS):
        assert compare(change.applied_to(RADIOS), most_rows=5).recommendation.meets_need


def test_a_change_past_the_limits_is_not_offered():
    hopeless = replace(RADIOS, items=1, days=1e-6)
    assert [change.field for change in compare(hopeless).recommendation.changes] == ["days"]


def test_a_ratio_so_large_that_the_test_says_little_is_pointed_out():
    assert [one.code for one in compare(replace(RADIOS, items=1, d=None)).notices] == ["large_d"]


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(
    alpha=st.sampled_from([0.05, 0.1, 0.2]),
    beta=st.sampled_from([0.05, 0.1, 0.35]),
    d=st.sampled_from([2, 2.5, 3]),
    items=st.integers(1, 70),
    days=st.integers(30, 500),
)
def test_the_need_is_met_if_it_can_be_and_else_each_change_is_the_least_that_works(
    alpha, beta, d, items, days
):
    need = Need(50_000, alpha, beta, d, items=items, days=days)
    found = compare(need).recommendation
    assert found.meets_need == is_possible(need)
    assert len(found.changes) == (0 if found.meets_need else 3)
    for change in found.changes:
        mended = compare(change.applied_to(need)).recommended
        assert (mended.keeps_risks, mended.fits) == (True, True)
        assert not is_possible(one_step_less(change).applied_to(need))
