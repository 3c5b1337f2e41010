import csv
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from plans.simulation.detection import critical_values, design_detection
from plans.text import InputError

PRINTED = Path(__file__).with_name("cept-critical-values.csv")


def test_reproduces_every_printed_critical_value():
    with PRINTED.open() as file:
        cells = [
            (float(row["q0"]), int(row["n"]), float(name.removeprefix("alpha_")), int(value))
            for row in csv.DictReader(file)
            for name, value in row.items()
            if name.startswith("alpha_")
        ]
    assert len(cells) == 5166
    assert [cell for cell in cells if critical_values(cell[1], cell[0], cell[2]) != cell[3]] == []


def test_the_worked_example():
    plan = design_detection(0.9, 0.1, n=25, d=3)
    assert plan.c == 4
    assert (plan.hand_c, plan.hand_d) == pytest.approx((4.23, 2.99), abs=0.005)
    assert (plan.true_alpha, plan.true_beta) == pytest.approx((0.0980, 0.0905), abs=5e-5)
    assert binom.cdf(4, 25, 0.1 * plan.true_d) == pytest.approx(0.1)


@given(
    st.sampled_from([0.7, 0.8, 0.9, 0.95]),
    st.sampled_from([0.01, 0.05, 0.1, 0.2]),
    st.sampled_from([0.05, 0.1, 0.3]),
    st.floats(1.6, 3.3),
)
def test_given_d_it_finds_the_least_n(p0, alpha, beta, d):
    trials, q0 = range(1, 2000), 1 - p0
    allowed = binom.ppf(1 - alpha - 1e-12, trials, q0)
    least = 1 + (binom.cdf(allowed, trials, d * q0) <= beta).argmax()
    assert design_detection(p0, alpha, d=d, beta=beta).n == least


@pytest.mark.parametrize(
    ("p0", "n", "codes"),
    [
        (0.9, 25, []),
        (0.9, 20, ["n_should_grow"]),
        (0.9, 5, ["n_must_grow"]),
        (0.5, 1, ["never_fails"]),
    ],
)
def test_advice_follows_the_discrimination_ratio(p0, n, codes):
    assert [notice.code for notice in design_detection(p0, 0.1, n=n).advice] == codes


def test_the_operating_characteristic_is_binomial():
    for p, chance in design_detection(0.9, 0.1, n=25).oc_curve():
        assert chance == pytest.approx(binom.cdf(4, 25, 1 - p))


@pytest.mark.parametrize(
    ("request_", "field"),
    [
        ({"p0": 1, "n": 5}, "p0"),
        ({"p0": float("nan"), "n": 5}, "p0"),
        ({"alpha": 0.5, "n": 5}, "alpha"),
        ({"n": 0}, "n"),
        ({"n": 10**30}, "n"),
        ({}, "n"),
        ({"d": 1}, "d"),
        ({"d": 11}, "d"),
        ({"d": 1.0001}, "d"),
    ],
)
def test_an_impossible_request_names_its_field(request_, field):
    with pytest.raises(InputError) as refusal:
        design_detection(**{"p0": 0.9, "alpha": 0.1} | request_)
    assert refusal.value.field == field


@pytest.mark.parametrize("beta", [0.1, 0.2])
def test_the_balanced_d_scales_both_risks_alike(beta):
    d = design_detection(0.9, 0.1, n=25, beta=beta).figures()["balanced_d"]
    assert binom.cdf(4, 25, 0.1 * d) / beta == pytest.approx(binom.sf(4, 25, 0.1) / 0.1)


def test_a_test_that_cannot_be_failed_has_no_d():
    plan = design_detection(0.5, 0.1, n=1)
    assert (plan.true_d, plan.balanced_d) == (None, None)
