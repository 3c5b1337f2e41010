import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plans.oc import true_risks
from plans.plan import Method
from plans.terminated import Request, design_terminated
from plans.text import InputError
from tests.plans.printed import poisson_cdf

quickly = settings(max_examples=40)
risk = st.floats(0.01, 0.4)


def design(**given):
    return design_terminated(Request(**{"m0": 1000, **given}))


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ({"total_time": 2700, "alpha": 0.1}, {"c": 4, "d": 2.7526, "alpha": 0.1371}),
        ({"items": 40, "time_per_item": 1000, "alpha": 0.1}, {"c": 48, "d": 1.4626}),
        ({"total_time": 40_000, "beta": 0.1}, {"alpha": 0.0925, "beta": 0.0925}),
        ({"total_time": 1000, "d": 3}, {"c": 1, "alpha": 0.2642, "beta": 0.1991}),
        ({"total_time": 40_000, "d": 1.5}, {"c": 49, "alpha": 0.0703, "beta": 0.0844}),
        ({"d": 2, "alpha": 0.05}, {"c": 22, "rho0": 15.7195, "d": 1.9985}),
        ({"d": 3, "alpha": 0.1}, {"c": 5, "rho0": 3.1519, "d": 2.9426}),
    ],
)
def test_the_worked_examples_of_annex_a(given, wanted):
    plan = design(**given).plan
    found = {"c": plan.c, "rho0": plan.rho0, **vars(true_risks(plan))}
    assert {key: found[key] for key in wanted} == pytest.approx(wanted, abs=6e-5)


def test_the_number_of_items_is_rounded_up():
    plan = design(m0=1 / 900e-9, d=3, alpha=0.1, time_per_item=4380).plan
    assert (plan.items, plan.max_time) == (800, pytest.approx(3.50e6, abs=5e3))
    assert design(total_time=220, time_per_item=2.2, d=3).plan.items == 100
    assert design(d=3, alpha=0.1, items=10).plan.time_per_item == pytest.approx(315.19, abs=0.005)


@pytest.mark.parametrize(
    ("d", "risk", "c", "rho0"), [(2, 0.1, 14, 10.064), (1.25, 0.05, 217, 194.273)]
)
def test_guaranteed_plans(d, risk, c, rho0):
    plan = design(d=d, alpha=risk, guarantee=True).plan
    assert (plan.c, plan.rho0) == (c, pytest.approx(rho0, abs=5e-4))


@pytest.mark.parametrize(
    ("given", "symbol", "value"),
    [
        ({"total_time": 40_000, "alpha": 0.1}, "D", 1.4463),
        ({"total_time": 2700, "alpha": 0.1}, "c", 4.5111),  # rounds to 5, where the rule gives 4
        ({"total_time": 40_000, "d": 1.5}, "u", 1.4214),
        ({"d": 2, "alpha": 0.05}, "ρ0", 15.7691),
    ],
)
def test_the_hand_formulas(given, symbol, value):
    found = {hand.symbol: hand.value for hand in design(**given).by_hand}
    assert found[symbol] == pytest.approx(value, abs=1e-4)


@quickly
@given(st.floats(-2, 4), risk, risk)
def test_c_has_the_nearest_alpha_and_the_risks_stay_in_proportion(exponent, alpha, beta):
    rho0 = 10**exponent
    plan = design(m0=1, total_time=rho0, alpha=alpha, beta=beta).plan
    true = {c: 1 - poisson_cdf(c, rho0) for c in range(max(plan.c - 1, 0), plan.c + 2)}
    possible = [c for c in true if true[c] * (1 + beta / alpha) < 1]
    assert plan.c == min(possible, key=lambda c: abs(true[c] - alpha))
    assert poisson_cdf(plan.c, plan.d * rho0) / beta == pytest.approx(
        true[plan.c] / alpha, rel=1e-6
    )


@quickly
@given(st.floats(1.2, 20), risk, risk)
def test_a_guarantee_holds_and_no_shorter_test_gives_it(d, alpha, beta):
    plan = design(d=d, alpha=alpha, beta=beta, guarantee=True).plan
    assert true_risks(plan).alpha <= alpha
    assert true_risks(plan).beta <= beta
    for share in (0.9999, 0.99, 0.95, 0.8):
        rho0 = plan.rho0 * share
        c = next(c for c in range(plan.c, -2, -1) if poisson_cdf(c, d * rho0) <= beta)
        assert 1 - poisson_cdf(c, rho0) > alpha


def test_risks_too_small_for_a_float_still_give_a_plan():
    plan = design(m0=1, total_time=10_000, d=2).plan
    assert (plan.c, true_risks(plan).d) == (math.floor(10_000 / math.log(2)), 2)


def test_neighbours_allow_one_failure_fewer_and_one_more():
    assert [(p.c, p.max_time) for p in design(total_time=2700, alpha=0.1).alternatives] == [
        (3, 2700),
        (5, 2700),
    ]
    assert [plan.c for plan in design(total_time=100, alpha=0.1).alternatives] == [1]


def test_a_neighbour_that_breaks_the_guarantee_is_not_called_guaranteed():
    fewer, more = design(d=2, alpha=0.1, guarantee=True).alternatives
    assert (fewer.method, more.method) == (Method.TAILORED, Method.GUARANTEED)


def test_a_test_that_expects_under_one_failure_is_warned_of():
    assert [notice.code for notice in design(total_time=999, d=3).warnings] == ["short_test"]
    assert design(total_time=1000, d=3).warnings == ()


@pytest.mark.parametrize("limit", [{"max_d": 2}, {"d": 2}, {"max_d": 1.03}])
def test_too_large_a_d_names_the_time_that_cures_it(limit):
    (notice,) = design(total_time=2700, alpha=0.1, **limit).warnings
    cure = float(notice.values["time"].removesuffix(" h").replace(",", ""))
    assert design(total_time=cure, alpha=0.1, **limit).warnings == ()


def test_the_end_per_item_needs_replacement_or_a_small_share_of_failures():
    given = {"alpha": 0.1, "items": 40, "ends_per_item": True}
    assert design(**given, time_per_item=100).plan.ends_per_item
    assert design(**given, time_per_item=99, replaced=False).plan.ends_per_item
    with pytest.raises(InputError, match="End on accumulated time"):
        design(**given, time_per_item=100, replaced=False)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"d": 1, "alpha": 0.1}, "greater than 1"),
        ({"d": math.nan, "alpha": 0.1}, "greater than 1"),
        ({"d": 2, "alpha": 0.6, "beta": 0.4}, "add up to less than 1"),
        ({"d": 2, "alpha": 10}, "10%"),
        ({"d": 2, "alpha": 0.1, "beta": 0}, "beta"),
        ({"d": 1.0001, "alpha": 0.1}, "limit"),
        ({"d": 2}, "two of these three"),
        ({"items": 10, "alpha": 0.1}, "two of these three"),
        ({"items": 0, "time_per_item": 5, "d": 2}, "items"),
        ({"total_time": math.inf, "d": 2}, "finite"),
        ({"total_time": 1e12, "alpha": 0.1}, "same unit"),
        ({"total_time": 99, "items": 10, "time_per_item": 10, "d": 2}, "Leave one"),
        ({"total_time": 5000, "d": 2, "guarantee": True}, "risks"),
        ({"total_time": 5000, "d": 2, "alpha": 0.1, "guarantee": True}, "10,064.1 h"),
        ({"total_time": 5000, "d": 2, "ends_per_item": True}, "number of items"),
    ],
)
def test_an_impossible_request_says_what_to_change(given, words):
    with pytest.raises(InputError, match=words):
        design(**given)
