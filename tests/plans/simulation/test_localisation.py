from functools import cache
from itertools import count
from math import comb, log

import pytest

from plans.simulation.localisation import Shares, design_localisation
from plans.text import InputError

EXAMPLE = Shares(0.85, 0.10, 0.65, 0.20)
ways = cache(comb)


def by_enumeration(p1, p2, q1, q2, alpha, beta):
    rest = log((1 - p1 - p2) / (1 - q1 - q2))
    for n in count(1):
        outcomes = [
            (
                round(x * (log(p1 / q1) - rest) + y * (log(p2 / q2) - rest), 8),
                *(
                    ways(n, x) * ways(n - x, y) * a**x * b**y * (1 - a - b) ** (n - x - y)
                    for a, b in ((p1, p2), (q1, q2))
                ),
            )
            for x in range(n + 1)
            for y in range(n + 1 - x)
        ]
        below = 0
        for score, good, _ in sorted(outcomes):
            if below <= alpha + 1e-12:
                criterion = score
            below += good
        true_beta = sum(bad for score, _, bad in outcomes if score >= criterion)
        if true_beta <= beta:
            return n, criterion, sum(p for score, p, _ in outcomes if score < criterion), true_beta
    return None


def test_the_worked_example():
    plan = design_localisation(EXAMPLE, 0.1)
    found = (plan.n, plan.criterion, plan.true_alpha, plan.true_beta)
    assert found == pytest.approx((29, 32.0986, 0.0929, 0.0990), abs=5e-5)


@pytest.mark.parametrize(
    "request_",
    [
        (0.8, 0.15, 0.6, 0.2, 0.05, 0.1),
        (0.9, 0.05, 0.8, 0.1, 0.2, 0.2),  # A2 is 0
        (0.6, 0.3, 0.4, 0.2, 0.01, 0.05),  # A1 is A2
        (0.7, 0.2, 0.5, 0.45, 0.1, 0.1),  # A2 is negative
        (0.95, 0.04, 0.8, 0.1, 0.05, 0.05),
    ],
)
def test_agrees_with_enumerating_every_outcome(request_):
    plan = design_localisation(Shares(*request_[:4]), *request_[4:])
    found = (plan.n, plan.criterion, plan.true_alpha, plan.true_beta)
    assert found == pytest.approx(by_enumeration(*request_), abs=1e-7)


def test_a_contracts_criterion_gets_its_exact_risks():
    plan = design_localisation(EXAMPLE, 0.1, n=2, criterion=2.7)  # only X1 = 2 scores 2.73
    assert (plan.true_alpha, plan.true_beta) == pytest.approx((1 - 0.85**2, 0.65**2))
    assert [notice.code for notice in plan.advice] == ["risk_exceeded"]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Shares(0.9, 0.1, 0.6, 0.2), "less than 1"),
        (lambda: Shares(0.6, 0.2, 0.85, 0.1), "worse"),
        (lambda: design_localisation(Shares(0.85, 0.1, 0.849, 0.1), 0.1), "more than 2000"),
        (lambda: design_localisation(EXAMPLE, 0.1, criterion=30), "number of trials"),
        (lambda: design_localisation(EXAMPLE, 0.1, n=10, criterion=30), "must lie between"),
    ],
)
def test_an_impossible_request_says_what_to_change(make, words):
    with pytest.raises(InputError, match=words):
        make()
